// What the scanners of both parsers do. tokens.h lists what they emit.

#ifndef PIPE_SCAN_H_
#define PIPE_SCAN_H_

#include "../tree_sitter/alloc.h"
#include "literals.h"
#include "operators.h"
#include "semicolon.h"
#include "unfinished.h"

#ifdef PIPE_TYPESCRIPT
#include "typescript/punctuation.h"
#include "typescript/words.h"
#endif

typedef struct {
    // Comments that an earlier scan has looked past, finding no empty token to emit before them.
    // Looking again from each would be quadratic.
    uint32_t comments_ahead;
    bool has_jsx;
} Scanner;

static bool scan_comment_ahead(Scanner *scanner, TSLexer *lexer) {
    Next next = {0};
    lexer->mark_end(lexer);
    skip_spaces(lexer, &next);
    enum Token comment = read_comment_or_token(lexer, &next, (Comments){true, true});
    if (comment == NEVER) {
        // State changes only with a token, and a stale count must not outlive its run.
        scanner->comments_ahead = 0;
        return emit_marked(lexer, COMMENT_RUN);
    }
    scanner->comments_ahead--;
    return emit(lexer, comment);
}

// Error recovery offers every token, so emit only those that need no context.
static bool scan_in_recovery(TSLexer *lexer) {
    Next next = {0};
    skip_spaces(lexer, &next);
    enum Token comment = read_comment_or_token(lexer, &next, (Comments){false, false});
    if (comment != NEVER) return emit(lexer, comment);
    if (next.first == '#') return !is_word_start(next.second) && emit(lexer, TOPIC);
    return next.first == '@' && eat(lexer, '@') && emit(lexer, TOPIC);
}

static bool at_statement_level_hash_comment(TSLexer *lexer, const Next *next, const bool *valid) {
    if (lexer->lookahead != '#') return false;
    if (valid[AFTER_DEF]) return true;
    if (!valid[AT_TOP_LEVEL] || next->indented) return false;
    return next->line_start || lexer->get_column(lexer) == 0;
}

static bool scan_code(Scanner *scanner, TSLexer *lexer, const bool *valid) {
    // An empty token sits right after the token before it.
    lexer->mark_end(lexer);
    enum Token unfinished = unfinished_candidate(valid);
    bool looks_ahead = valid[AUTOMATIC_SEMICOLON] || unfinished != NEVER;
    Comments allowed = {
        .hash = valid[DEF_BAR] || valid[UNFINISHED_DEF_STAGE],
        .html_close = !valid[TERNARY_QMARK],
    };

    Next next = {0};
    skip_spaces(lexer, &next);
    allowed.hash |= at_statement_level_hash_comment(lexer, &next, valid);
    for (enum Token comment; (comment = read_comment_or_token(lexer, &next, allowed)) != NEVER;) {
        if (!looks_ahead) return emit(lexer, comment);
        next.comments++;
        skip_spaces(lexer, &next);
    }

    if (valid[AUTOMATIC_SEMICOLON] && needs_semicolon(&next, valid)) {
        return emit_marked(lexer, AUTOMATIC_SEMICOLON);
    }
    if (is_unfinished(lexer, &next, unfinished, valid)) return emit_marked(lexer, unfinished);
    if (next.comments > 0) {
        scanner->comments_ahead = next.comments;
        return emit_marked(lexer, COMMENT_RUN);
    }
#ifdef PIPE_TYPESCRIPT
    if (is_typed_word(&next, valid)) return scan_typed_word(lexer, &next, valid);
    if (is_typed_punctuation(&next, valid)) {
        return scan_typed_punctuation(lexer, &next, valid, scanner->has_jsx);
    }
#endif
    return scan_token(lexer, &next, valid);
}

static bool scan(Scanner *scanner, TSLexer *lexer, const bool *valid) {
    if (scanner->comments_ahead > 0) return scan_comment_ahead(scanner, lexer);
    if (valid[NEVER]) return scan_in_recovery(lexer);

    if (valid[DOUBLE_STRING_FRAGMENT]) return scan_string(lexer, '"', DOUBLE_STRING_FRAGMENT);
    if (valid[SINGLE_STRING_FRAGMENT]) return scan_string(lexer, '\'', SINGLE_STRING_FRAGMENT);
    if (valid[TEMPLATE_CHARS]) return scan_template_chars(lexer);
    if (valid[REGEX_PATTERN]) return eat_regex_pattern(lexer) && emit(lexer, REGEX_PATTERN);
    if (valid[REGEX_END]) return eat(lexer, '/') && emit(lexer, REGEX_END);
    if (valid[DOUBLE_JSX_FRAGMENT]) return scan_jsx_text(lexer, "\"", DOUBLE_JSX_FRAGMENT);
    if (valid[SINGLE_JSX_FRAGMENT]) return scan_jsx_text(lexer, "'", SINGLE_JSX_FRAGMENT);
    if (valid[JSX_TEXT]) return scan_jsx_text(lexer, "<>{}", JSX_TEXT);
    return scan_code(scanner, lexer, valid);
}

static Scanner *new_scanner(bool has_jsx) {
    Scanner *scanner = ts_calloc(1, sizeof(Scanner));
    scanner->has_jsx = has_jsx;
    return scanner;
}

static unsigned save(const Scanner *scanner, char *buffer) {
    if (scanner->comments_ahead == 0) return 0;
    memcpy(buffer, &scanner->comments_ahead, sizeof scanner->comments_ahead);
    return sizeof scanner->comments_ahead;
}

static void restore(Scanner *scanner, const char *buffer, unsigned length) {
    scanner->comments_ahead = 0;
    if (length == sizeof scanner->comments_ahead) memcpy(&scanner->comments_ahead, buffer, length);
}

#endif
