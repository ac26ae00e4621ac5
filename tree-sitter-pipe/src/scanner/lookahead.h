// Reads past blanks and comments to the beginning of the next token.

#ifndef PIPE_LOOKAHEAD_H_
#define PIPE_LOOKAHEAD_H_

#include "characters.h"

#ifdef PIPE_TYPESCRIPT
#define OPERATOR_WORDS "in instanceof as satisfies"
#define DECLARING_NAMES "let using def composite abstract declare enum interface namespace type"
#else
#define OPERATOR_WORDS "in instanceof as"
// Names that begin a declaration where another name follows.
#define DECLARING_NAMES "let using def composite"
#endif

typedef struct {
    bool line_break;   // one comes before the token, perhaps inside a comment
    bool line_start;   // the token directly follows one
    bool indented;     // the token directly follows a blank
    bool hash_comment; // one of the comments is a `#` comment
    bool end;          // there is no token
    uint32_t comments; // how many come before the token
    int32_t first;     // its first character, which has been consumed
    int32_t second;    // the character after that
    Word word;         // the token, consumed too, if it is a word
} Next;

// The comments, other than `//`, `/*` and `<!--`, that may begin here.
typedef struct {
    bool hash;
    bool html_close; // `-->`, even without a line break before it
} Comments;

static void skip_spaces(TSLexer *lexer, Next *next) {
    while (is_space(lexer->lookahead)) {
        next->line_start = is_line_break(lexer->lookahead);
        next->indented = !next->line_start;
        next->line_break |= next->line_start;
        lexer->advance(lexer, true);
    }
}

static enum Token finish_line(TSLexer *lexer, enum Token comment) {
    while (!at_line_end(lexer)) advance(lexer);
    return comment;
}

static bool finish_block_comment(TSLexer *lexer, Next *next) {
    while (!at_end(lexer)) {
        if (!eat(lexer, '*')) {
            next->line_break |= is_line_break(lexer->lookahead);
            advance(lexer);
        } else if (eat(lexer, '/')) {
            return true;
        }
    }
    return false;
}

// Consumes a comment and returns its kind, or else begins the next token and returns NEVER.
static enum Token read_comment_or_token(TSLexer *lexer, Next *next, Comments allowed) {
    next->first = lexer->lookahead;
    next->end = at_end(lexer);
    if (next->end) return NEVER;
    if (is_word_start(next->first)) {
        next->word = read_word(lexer);
        return NEVER;
    }
    advance(lexer);
    next->second = lexer->lookahead;
    switch (next->first) {
    case '/':
        if (next->second == '/') return finish_line(lexer, COMMENT);
        return eat(lexer, '*') && finish_block_comment(lexer, next) ? COMMENT : NEVER;
    case '<':
        if (!(eat(lexer, '!') && eat(lexer, '-') && eat(lexer, '-'))) return NEVER;
        return finish_line(lexer, HTML_COMMENT);
    case '-':
        if (!(allowed.html_close || next->line_break)) return NEVER;
        return eat(lexer, '-') && eat(lexer, '>') ? finish_line(lexer, HTML_COMMENT) : NEVER;
    case '#':
        if (!allowed.hash || !(is_space(next->second) || at_end(lexer))) return NEVER;
        next->hash_comment = true;
        return finish_line(lexer, HASH_COMMENT);
    default:
        return NEVER;
    }
}

// The next token after the one being scanned.
static Next peek(TSLexer *lexer, bool allows_hash_comments) {
    Next next = {0};
    do {
        for (; is_space(lexer->lookahead); advance(lexer)) {
            next.line_break |= is_line_break(lexer->lookahead);
        }
    } while (read_comment_or_token(lexer, &next, (Comments){allows_hash_comments, false}) != NEVER);
    return next;
}

static bool is_def_bar(const Next *next) {
    return next->first == '|' && !is_one_of(next->second, "|>=");
}

// Reserved words that begin a statement, or a part of one, and never an expression.
static bool is_statement_keyword(const Word *word) {
    return word_in(word, "break case const continue debugger default else export for if return "
                         "switch try var while with");
}

// Whether the rest of this line begins with something that can only be an operand.
static bool operand_follows(TSLexer *lexer) {
    eat_blanks(lexer);
    int32_t c = lexer->lookahead;
    if (is_word_start(c)) {
        Word word = read_word(lexer);
        return !word_in(&word, OPERATOR_WORDS " of if else");
    }
    if (eat(lexer, '!')) return lexer->lookahead != '=';
    if (eat(lexer, '.')) return is_digit(lexer->lookahead);
    if (eat(lexer, '#')) return !is_space(lexer->lookahead);
    return is_digit(c) || is_one_of(c, "\"'{~@");
}

#endif
