// Character classes, and small steps of the lexer. Nothing here depends on the locale.

#ifndef PIPE_CHARACTERS_H_
#define PIPE_CHARACTERS_H_

#include "../tree_sitter/parser.h"
#include "tokens.h"

#include <string.h>

static inline bool is_line_break(int32_t c) {
    return c == '\n' || c == '\r' || c == 0x2028 || c == 0x2029;
}

static inline bool is_blank(int32_t c) {
    if (c < 0x80) return c == ' ' || c == '\t' || c == '\v' || c == '\f';
    return c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200B) || c == 0x202F ||
           c == 0x205F || c == 0x2060 || c == 0x3000 || c == 0xFEFF;
}

static inline bool is_space(int32_t c) { return is_blank(c) || is_line_break(c); }

static inline bool is_digit(int32_t c) { return c >= '0' && c <= '9'; }

static inline bool is_letter(int32_t c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

static inline bool is_word_start(int32_t c) {
    if (c < 0x80) return is_letter(c) || c == '_' || c == '$' || c == '\\';
    return !is_space(c);
}

static inline bool is_word_part(int32_t c) { return is_word_start(c) || is_digit(c); }

static inline bool is_one_of(int32_t c, const char *set) {
    return c > 0 && c < 0x80 && strchr(set, c) != NULL;
}

// A NUL in the source looks like the end until `eof` is asked.
static inline bool at_end(TSLexer *lexer) { return lexer->lookahead == 0 && lexer->eof(lexer); }

static inline bool at_line_end(TSLexer *lexer) {
    return is_line_break(lexer->lookahead) || at_end(lexer);
}

static inline void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static inline bool eat(TSLexer *lexer, int32_t c) {
    if (lexer->lookahead != c) return false;
    advance(lexer);
    return true;
}

static inline bool eat_blanks(TSLexer *lexer) {
    bool any = is_blank(lexer->lookahead);
    while (is_blank(lexer->lookahead)) advance(lexer);
    return any;
}

// Emits a token that ends at the last mark.
static inline bool emit_marked(TSLexer *lexer, enum Token token) {
    lexer->result_symbol = (TSSymbol)token;
    return true;
}

// Emits a token that ends here.
static inline bool emit(TSLexer *lexer, enum Token token) {
    lexer->mark_end(lexer);
    return emit_marked(lexer, token);
}

// The start of a word, long enough to tell every keyword from any other word.
typedef struct {
    char text[12];
} Word;

static inline Word read_word(TSLexer *lexer) {
    Word word = {{0}};
    for (size_t i = 0; i + 1 < sizeof word.text && is_word_part(lexer->lookahead); i++) {
        word.text[i] = lexer->lookahead < 0x80 ? (char)lexer->lookahead : '?';
        advance(lexer);
    }
    return word;
}

static inline bool word_is(const Word *word, const char *text) {
    return strcmp(word->text, text) == 0;
}

// Whether `word` is in `list`, whose words are separated by one space.
static inline bool word_in(const Word *word, const char *list) {
    size_t length = strlen(word->text);
    for (;;) {
        size_t candidate = strcspn(list, " ");
        if (candidate == length && memcmp(list, word->text, length) == 0) return true;
        if (list[candidate] == '\0') return false;
        list += candidate + 1;
    }
}

#endif
