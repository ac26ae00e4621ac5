// The external scanner of the TypeScript parser.

#define PIPE_TYPESCRIPT
#include "../../src/scanner/scan.h"

void *tree_sitter_pipe_tsx_external_scanner_create(void) { return new_scanner(true); }

void tree_sitter_pipe_tsx_external_scanner_destroy(void *scanner) { ts_free(scanner); }

bool tree_sitter_pipe_tsx_external_scanner_scan(void *scanner, TSLexer *lexer, const bool *valid) {
    return scan(scanner, lexer, valid);
}

unsigned tree_sitter_pipe_tsx_external_scanner_serialize(void *scanner, char *buffer) {
    return save(scanner, buffer);
}

void tree_sitter_pipe_tsx_external_scanner_deserialize(void *scanner, const char *buffer,
                                                       unsigned length) {
    restore(scanner, buffer, length);
}

const TSLanguage *tree_sitter_pipe_tsx(void);

static void *create_without_jsx(void) { return new_scanner(false); }

// The language of `.ts` files: the same tables, with a scanner that reads `<T>x` as an assertion.
// The first call must end before another thread makes one.
#ifdef _WIN32
__declspec(dllexport)
#endif
const TSLanguage *tree_sitter_pipe_typescript(void) {
    static TSLanguage language;
    if (language.abi_version == 0) {
        language = *tree_sitter_pipe_tsx();
        language.name = "pipe_typescript";
        language.external_scanner.create = create_without_jsx;
    }
    return &language;
}
