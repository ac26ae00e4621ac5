// A `<`, `(` or `?` that only what follows can explain. Each function is entered with that
// character consumed. The rules are those by which TypeScript's own parser looks ahead.

#ifndef PIPE_PUNCTUATION_H_
#define PIPE_PUNCTUATION_H_

#include "types.h"

// `a<b>(c)` has type arguments, and `a<b>c` compares twice.
static bool may_follow_type_arguments(TSLexer *lexer) {
    if (is_one_of(lexer->lookahead, "=>")) return false;
    Next next = peek(lexer, false);
    // `%` and `^` could be topics.
    if (is_one_of(next.first, "+-<>%^")) return false;
    if (next.end || next.line_break) return true;
    if (is_word_start(next.first)) return word_in(&next.word, OPERATOR_WORDS " if else");
    if (next.first == '!') return next.second == '=';
    if (next.first == '.') return !is_digit(next.second);
    return !is_digit(next.first) && !is_one_of(next.first, "\"'[{~#@");
}

static bool begins_type_arguments(TSLexer *lexer, const bool *valid) {
    TypeFound found = finish_type(lexer, '<', false);
    if (found != WHOLE_TYPE) return found == LONG_TYPE;
    return valid[IN_HERITAGE] || may_follow_type_arguments(lexer);
}

static bool ends_name_with_colon(TSLexer *lexer, const Next *after) {
    return after->first == ':' || (after->first == '?' && peek(lexer, false).first == ':');
}

// After a `(`: whether parameters follow, which could not also be an expression.
static bool has_typed_parameters(TSLexer *lexer) {
    Next first = peek(lexer, false);
    if (!is_word_start(first.first)) {
        return first.first == ')' || (first.first == '.' && first.second == '.');
    }
    finish_word(lexer);
    Next after = peek(lexer, false);
    return ends_name_with_colon(lexer, &after);
}

// Where an operand begins: whether this is a generic arrow function for certain.
static bool begins_type_parameters(TSLexer *lexer, bool has_jsx) {
    Next name = peek(lexer, false);
    if (!is_word_start(name.first)) return false;
    finish_word(lexer);
    Next after = peek(lexer, false);
    if (word_is(&name.word, "const") && is_word_start(after.first)) return true;
    if (is_word_start(after.first)) {
        // `<T extends>` and `<T extends="a">` are tags.
        return has_jsx && word_is(&after.word, "extends") &&
               !is_one_of(peek(lexer, false).first, "=>/");
    }
    if (is_one_of(after.first, ",=")) return true;
    return !has_jsx && after.first == '>' && peek(lexer, false).first == '(' &&
           has_typed_parameters(lexer);
}

static bool scan_angle(TSLexer *lexer, const bool *valid, bool has_jsx) {
    if (valid[TYPE_PARAMETERS_START] && valid[THROW_OPERATOR]) {
        if (begins_type_parameters(lexer, has_jsx)) return emit_marked(lexer, TYPE_PARAMETERS_START);
        return !has_jsx && emit_marked(lexer, LEADING_ANGLE);
    }
    // After `async`.
    if (valid[TYPE_PARAMETERS_START]) {
        return finish_type(lexer, '<', true) == WHOLE_TYPE && peek(lexer, false).first == '(' &&
               emit_marked(lexer, TYPE_PARAMETERS_START);
    }
    return begins_type_arguments(lexer, valid) && emit_marked(lexer, TYPE_ARGUMENTS_START);
}

static bool begins_function_type(TSLexer *lexer) {
    Next first = peek(lexer, false);
    if (is_one_of(first.first, ").")) return true;
    if (is_word_start(first.first)) {
        finish_word(lexer);
    } else if (!is_one_of(first.first, "[{") ||
               finish_type(lexer, (char)first.first, false) != WHOLE_TYPE) {
        return false;
    }
    Next after = peek(lexer, false);
    if (after.first != ')') return is_one_of(after.first, ":,?=");
    after = peek(lexer, false);
    return after.first == '=' && after.second == '>';
}

static bool is_typed_punctuation(const Next *next, const bool *valid) {
    switch (next->first) {
    case '<':
        return (valid[TYPE_ARGUMENTS_START] || valid[TYPE_PARAMETERS_START]) &&
               !is_one_of(next->second, "=!");
    case '(':
        return valid[FUNCTION_TYPE_START];
    case '?':
        return valid[TERNARY_QMARK] && !is_one_of(next->second, "?.");
    default:
        return false;
    }
}

static bool scan_typed_punctuation(TSLexer *lexer, const Next *next, const bool *valid,
                                   bool has_jsx) {
    lexer->mark_end(lexer);
    if (next->first == '<') return scan_angle(lexer, valid, has_jsx);
    if (next->first == '(') {
        return begins_function_type(lexer) && emit_marked(lexer, FUNCTION_TYPE_START);
    }
    // The `?` of an optional parameter is left to the generated lexer.
    Next after = peek(lexer, false);
    bool is_optional = is_one_of(after.first, ":,)=") && !(after.first == ':' && after.second == ':');
    return !is_optional && emit_marked(lexer, TERNARY_QMARK);
}

#endif
