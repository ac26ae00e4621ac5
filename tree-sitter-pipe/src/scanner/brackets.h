// Finds the bracket that closes a group, without parsing it.

#ifndef PIPE_BRACKETS_H_
#define PIPE_BRACKETS_H_

#include "lookahead.h"

// Bounds each search, which keeps a parse linear.
enum { SEARCH_LIMIT = 4096, DEPTH_LIMIT = 64 };

typedef struct {
    char open[DEPTH_LIMIT]; // brackets and quotes, the innermost last
    unsigned depth;
    bool slash;             // one on this line may have begun a regular expression
    bool nested_since;      // and a bracket or quote has come after it
} Nesting;

static bool push(Nesting *nesting, int32_t c) {
    if (nesting->depth == DEPTH_LIMIT) return false;
    nesting->open[nesting->depth++] = (char)c;
    return true;
}

static bool step_in_quotes(TSLexer *lexer, Nesting *nesting, int32_t c, char quote) {
    if (c == '/' && nesting->slash) return false;
    if (c == '\\') advance(lexer);
    if (c == quote) nesting->depth--;
    if (quote != '`') return !is_line_break(c);
    return c == '$' && eat(lexer, '{') ? push(nesting, '{') : true;
}

static bool step_in_code(TSLexer *lexer, Nesting *nesting, int32_t c) {
    if (c == '<') return !is_word_start(lexer->lookahead) && !is_one_of(lexer->lookahead, ">!/");
    if (c == '/' && is_one_of(lexer->lookahead, "/*")) {
        if (nesting->slash) return false;
        if (eat(lexer, '*')) return finish_block_comment(lexer, &(Next){0});
        finish_line(lexer, COMMENT);
    } else if (c == '/') {
        nesting->slash = true;
        return !nesting->nested_since;
    } else if (is_one_of(c, "([{'\"`")) {
        nesting->nested_since = nesting->slash;
        return push(nesting, c);
    } else if (is_one_of(c, ")]}")) {
        nesting->nested_since = nesting->slash;
        nesting->depth--;
    }
    return true;
}

// Consumes the group that `open` begins here. Gives up where JSX or a regular expression could
// hide a bracket.
static bool eat_group(TSLexer *lexer, char open) {
    if (!eat(lexer, open)) return false;
    Nesting nesting = {.open = {open}, .depth = 1};
    for (unsigned i = 0; i < SEARCH_LIMIT && !at_end(lexer); i++) {
        int32_t c = lexer->lookahead;
        char inner = nesting.open[nesting.depth - 1];
        advance(lexer);
        if (is_line_break(c)) nesting.slash = nesting.nested_since = false;
        bool sure = is_one_of(inner, "'\"`") ? step_in_quotes(lexer, &nesting, c, inner)
                                             : step_in_code(lexer, &nesting, c);
        if (!sure) return false;
        if (nesting.depth == 0) return !nesting.slash;
    }
    return false;
}

#endif
