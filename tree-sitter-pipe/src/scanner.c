// The external scanner of the JavaScript parser.

#include "scanner/scan.h"

void *tree_sitter_pipe_external_scanner_create(void) { return new_scanner(true); }

void tree_sitter_pipe_external_scanner_destroy(void *scanner) { ts_free(scanner); }

bool tree_sitter_pipe_external_scanner_scan(void *scanner, TSLexer *lexer, const bool *valid) {
    return scan(scanner, lexer, valid);
}

unsigned tree_sitter_pipe_external_scanner_serialize(void *scanner, char *buffer) {
    return save(scanner, buffer);
}

void tree_sitter_pipe_external_scanner_deserialize(void *scanner, const char *buffer,
                                                   unsigned length) {
    restore(scanner, buffer, length);
}
