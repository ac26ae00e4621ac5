// Finds the end of a bracketed type, without parsing it. What cannot be in a type stops the search.

#ifndef PIPE_TYPES_H_
#define PIPE_TYPES_H_

#include "../brackets.h"
#include "../lookahead.h"

typedef struct {
    Nesting nesting;     // `$` stands for a template's `${`
    int32_t previous;    // the first character of the last token
    bool after_operand;
    bool is_conditional; // an `extends` has made `?` and `:` possible
    bool has_defaults;   // these are type parameters
} TypeSearch;

static void finish_word(TSLexer *lexer) {
    while (is_word_part(lexer->lookahead)) advance(lexer);
}

static bool finish_string(TSLexer *lexer, int32_t quote) {
    while (!at_line_end(lexer) && lexer->lookahead != quote) {
        eat(lexer, '\\');
        advance(lexer);
    }
    return eat(lexer, quote);
}

// Up to the end of a template, or into its next `${`.
static bool continue_template(TSLexer *lexer, TypeSearch *search) {
    while (!at_end(lexer)) {
        if (eat(lexer, '`')) return search->after_operand = true;
        if (!eat(lexer, '$')) {
            eat(lexer, '\\');
            advance(lexer);
        } else if (eat(lexer, '{')) {
            return push(&search->nesting, '$');
        }
    }
    return false;
}

static bool close_bracket(TypeSearch *search, char inner, char open) {
    search->nesting.depth--;
    search->after_operand = true;
    return inner == open;
}

static bool step_in_type(TSLexer *lexer, TypeSearch *search, const Next *token) {
    char inner = search->nesting.open[search->nesting.depth - 1];
    // Among an object's members, a line break can stand between two operands.
    bool takes_operand = !search->after_operand || inner == '{';
    search->after_operand = false;
    if (is_word_part(token->first)) {
        finish_word(lexer);
        search->is_conditional |= word_is(&token->word, "extends");
        search->after_operand =
            search->previous == '.' ||
            !word_in(&token->word, "abstract as asserts const extends import in infer is keyof new "
                                   "readonly typeof unique");
        return takes_operand || !search->after_operand;
    }
    switch (token->first) {
    case '"':
    case '\'':
        search->after_operand = true;
        return takes_operand && finish_string(lexer, token->first);
    case '`':
        return takes_operand && continue_template(lexer, search);
    case '(':
        // In `<T>(a: T) => T`, the parameters follow what looks like the end of a type.
        return (takes_operand || search->previous == '>') && push(&search->nesting, '(');
    case '{':
        return takes_operand && push(&search->nesting, '{');
    case '[':
    case '<':
        return token->second != '=' && push(&search->nesting, token->first);
    case ')':
        return close_bracket(search, inner, '(');
    case ']':
        return close_bracket(search, inner, '[');
    case '>':
        return close_bracket(search, inner, '<');
    case '}':
        if (inner != '$') return close_bracket(search, inner, '{');
        search->nesting.depth--;
        return continue_template(lexer, search);
    case '=':
        if (eat(lexer, '>')) return search->previous == ')';
        return token->second != '=' && inner == '<' &&
               (search->has_defaults || search->nesting.depth > 1);
    case '|':
    case '&':
        return token->second != token->first && !is_one_of(token->second, ">=");
    case '?':
    case ':':
        return token->second != '?' && (inner != '<' || search->is_conditional);
    case '-':
        return takes_operand;
    case '+':
    case ';':
        return inner == '{';
    case '#':
        return search->previous == '.';
    default:
        return is_one_of(token->first, ",.");
    }
}

typedef enum { NO_TYPE, WHOLE_TYPE, LONG_TYPE } TypeFound;

// Consumes the rest of the type that `open` has begun. `LONG_TYPE` is an object type whose end is
// too far away to look for.
static TypeFound finish_type(TSLexer *lexer, char open, bool has_defaults) {
    TypeSearch search = {.nesting = {.open = {open}, .depth = 1}, .has_defaults = has_defaults};
    for (unsigned i = 0; i < SEARCH_LIMIT; i++) {
        Next token = peek(lexer, false);
        if (token.end || !step_in_type(lexer, &search, &token)) return NO_TYPE;
        if (search.nesting.depth == 0) return WHOLE_TYPE;
        search.previous = token.first;
    }
    return memchr(search.nesting.open, '{', search.nesting.depth) ? LONG_TYPE : NO_TYPE;
}

#endif
