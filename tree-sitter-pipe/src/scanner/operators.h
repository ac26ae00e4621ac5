// Tokens whose meaning depends on where they stand. Each function is entered with the token's
// first character, or its whole word, consumed.

#ifndef PIPE_OPERATORS_H_
#define PIPE_OPERATORS_H_

#include "literals.h"
#include "lookahead.h"

// `%`, `^` or `^^`, where a topic is valid.
static bool scan_operator_topic(TSLexer *lexer, int32_t sign, const bool *valid) {
    bool may_be_operator = valid[TERNARY_QMARK];
    // `let % 2` declares nothing.
    if (may_be_operator && !valid[THROW_OPERATOR]) return false;
    lexer->mark_end(lexer);

    if (sign == '^' && eat(lexer, '^')) {
        // The mark cannot move back to the end of `^^`, so that is left to the generated lexer.
        return (lexer->lookahead == '^' || operand_follows(lexer)) && emit_marked(lexer, TOPIC);
    }
    if (may_be_operator) {
        // After `await` or `yield`, which may be names.
        if (eat(lexer, '=')) return lexer->lookahead == '=' && emit_marked(lexer, TOPIC);
        if (eat_blanks(lexer) && is_one_of(lexer->lookahead, "([")) return false;
        if (operand_follows(lexer)) return false;
    }
    return emit_marked(lexer, TOPIC);
}

// After `yield`, `await` or a `}`, a `/=` begins a regular expression if one ends on this line.
static bool scan_regex_start(TSLexer *lexer) {
    lexer->mark_end(lexer);
    if (!eat_regex_pattern(lexer) || !eat(lexer, '/')) return false;
    // Not a division or a comment further along: `await /= a / 2`.
    if (is_one_of(lexer->lookahead, "/*") || is_digit(lexer->lookahead)) return false;
    read_word(lexer);
    return !operand_follows(lexer) && emit_marked(lexer, REGEX_START);
}

static bool scan_capture_as(TSLexer *lexer, const bool *valid) {
    lexer->mark_end(lexer);
    eat_blanks(lexer);
    // After a word that may take a name or an operand, `as` may be that: `for (let as of x)`.
    if (valid[TOPIC] || valid[NAME_MAY_FOLLOW] || valid[CLAUSE_MAY_FOLLOW]) {
        if (!is_word_start(lexer->lookahead) || !operand_follows(lexer)) return false;
    } else if (!is_word_start(lexer->lookahead) && lexer->lookahead != '/') {
        return false;
    }
    return emit_marked(lexer, CAPTURE_AS);
}

static bool scan_type_name(TSLexer *lexer) {
    do {
        while (is_word_part(lexer->lookahead)) advance(lexer);
        lexer->mark_end(lexer);
    } while (eat(lexer, '.') && is_word_start(lexer->lookahead));
    return emit_marked(lexer, TYPE_NAME);
}

static bool scan_word(TSLexer *lexer, const Next *next, const bool *valid) {
    if (valid[TYPE_NAME]) return scan_type_name(lexer);
    if (valid[CAPTURE_AS] && word_is(&next->word, "as")) {
        return !next->line_break && scan_capture_as(lexer, valid);
    }
    if (!valid[THROW_OPERATOR] || valid[AT_STATEMENT]) return false;
    if (word_is(&next->word, "throw")) return emit(lexer, THROW_OPERATOR);
    return word_is(&next->word, "do") && emit(lexer, DO_OPERATOR);
}

static bool scan_token(TSLexer *lexer, const Next *next, const bool *valid) {
    switch (next->first) {
    case '?':
        if (!valid[TERNARY_QMARK] || next->second == '?') return false;
        lexer->mark_end(lexer);
        // `a ?.5 : b` is a conditional.
        if (eat(lexer, '.') && !is_digit(lexer->lookahead)) return false;
        return emit_marked(lexer, TERNARY_QMARK);
    case '|':
        return valid[DEF_BAR] && is_def_bar(next) && emit(lexer, DEF_BAR);
    case '/':
        return next->second == '=' && valid[REGEX_START] && valid[TERNARY_QMARK] &&
               scan_regex_start(lexer);
    case '.':
        if (!valid[TERNARY_QMARK] || is_digit(next->second) || next->second == '.') return false;
        if (valid[IN_HERITAGE]) return emit(lexer, HERITAGE_DOT);
        return (valid[AFTER_TOPIC] || valid[DEF_BAR]) && emit(lexer, STAGE_DOT);
    case '#':
        if (!valid[TOPIC] || is_word_start(next->second)) return false;
        return !(valid[AT_TOP_LEVEL] && next->second == '!') && emit(lexer, TOPIC);
    case '@':
        return valid[TOPIC] && eat(lexer, '@') && emit(lexer, TOPIC);
    case '%':
    case '^':
        return valid[TOPIC] && scan_operator_topic(lexer, next->first, valid);
    default:
        return is_word_start(next->first) && scan_word(lexer, next, valid);
    }
}

#endif
