// The text inside strings, templates, regular expressions and JSX.
// The generated lexer would stop at a NUL, which all of them may hold.

#ifndef PIPE_LITERALS_H_
#define PIPE_LITERALS_H_

#include "characters.h"

static bool scan_string(TSLexer *lexer, int32_t quote, enum Token token) {
    bool any = false;
    for (; !at_end(lexer); any = true) {
        int32_t c = lexer->lookahead;
        if (c == quote || c == '\\' || c == '\n' || c == '\r') break;
        advance(lexer);
    }
    return any && emit(lexer, token);
}

static bool scan_template_chars(TSLexer *lexer) {
    for (bool any = false;; any = true) {
        int32_t c = lexer->lookahead;
        if (at_end(lexer)) return false;
        if (c == '`' || c == '\\') return any && emit(lexer, TEMPLATE_CHARS);
        if (c == '$') lexer->mark_end(lexer);
        advance(lexer);
        if (c == '$' && lexer->lookahead == '{') return any && emit_marked(lexer, TEMPLATE_CHARS);
    }
}

static bool eat_regex_pattern(TSLexer *lexer) {
    bool any = false, in_class = false;
    for (; !at_line_end(lexer) && (in_class || lexer->lookahead != '/'); any = true) {
        if (lexer->lookahead == '[') in_class = true;
        if (lexer->lookahead == ']') in_class = false;
        if (eat(lexer, '\\') && at_line_end(lexer)) break;
        advance(lexer);
    }
    return any;
}

// Whether what follows an `&` makes it an `html_character_reference`.
static bool eat_character_reference(TSLexer *lexer) {
    bool numeric = eat(lexer, '#');
    bool hex = numeric && (eat(lexer, 'x') || eat(lexer, 'X'));
    unsigned length = 0, limit = hex ? 6 : numeric ? 5 : 30;
    for (; length < limit; length++) {
        int32_t c = lexer->lookahead;
        bool fits = numeric ? is_digit(c) || (hex && is_one_of(c, "abcdefABCDEF")) : is_letter(c);
        if (!fits) break;
        advance(lexer);
    }
    return length > 0 && lexer->lookahead == ';';
}

// JSX text up to a character reference or one of `stops`. Between elements, a line break and the
// indentation after it are no text on their own.
static bool scan_jsx_text(TSLexer *lexer, const char *stops, enum Token token) {
    bool any = false, indentation = false;
    while (!at_end(lexer) && !is_one_of(lexer->lookahead, stops)) {
        int32_t c = lexer->lookahead;
        if (c == '&') lexer->mark_end(lexer);
        advance(lexer);
        if (c == '&' && eat_character_reference(lexer)) return any && emit_marked(lexer, token);
        indentation = token == JSX_TEXT && (is_line_break(c) || (indentation && is_blank(c)));
        any |= !indentation;
    }
    return any && emit(lexer, token);
}

#endif
