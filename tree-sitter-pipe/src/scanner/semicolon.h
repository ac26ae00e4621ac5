// Automatic semicolon insertion: a line break ends a statement that the next token cannot continue.

#ifndef PIPE_SEMICOLON_H_
#define PIPE_SEMICOLON_H_

#include "lookahead.h"

// After `let` and `await`, which are also names, or after a class member's modifier.
static bool awaits_more(const bool *valid) {
    return valid[TERNARY_QMARK] ? valid[OPERAND_MAY_FOLLOW] : valid[NAME_MAY_FOLLOW];
}

static bool word_continues(const Word *word, const bool *valid) {
    if (valid[CLAUSE_MAY_FOLLOW] && word_in(word, "from with in of")) return true;
    if (!valid[TERNARY_QMARK]) return awaits_more(valid);
    if (word_in(word, "in instanceof")) return !valid[NO_OPERATOR];
    return awaits_more(valid) && !is_statement_keyword(word) && !word_in(word, "do throw");
}

static bool line_continues(const Next *next, const bool *valid) {
    if (is_word_start(next->first)) return word_continues(&next->word, valid);
#ifdef PIPE_TYPESCRIPT
    if (next->first == '{' && valid[BODY_MAY_FOLLOW]) return true;
#endif

    bool takes_operator = valid[TERNARY_QMARK] && !valid[NO_OPERATOR] && !valid[NO_LINE_BREAK];
    bool takes_suffix = takes_operator && !valid[NO_SUFFIX];
    switch (next->first) {
    case ',':
    case ':':
    case '=':
    case '?':
    case '|':
    case '&':
    case '>':
        return true;
    case '(':
        // After a class member's name, it opens the parameters.
        return valid[TERNARY_QMARK] ? takes_suffix : valid[OPEN_PAREN] && !valid[NO_LINE_BREAK];
    case '[':
        return takes_suffix || awaits_more(valid);
    case '`':
        return takes_suffix;
    case '*':
        // `static` may continue with a generator, but the field `async` may not.
        return valid[TERNARY_QMARK] ? !valid[NO_OPERATOR] : valid[STAR] && valid[NAME_MAY_FOLLOW];
    case '%':
    case '^':
        return valid[TERNARY_QMARK] && !valid[NO_OPERATOR];
    case '/':
    case '<':
        return takes_operator;
    case '+':
    case '-':
        return next->second == next->first ? awaits_more(valid) : takes_operator;
    case '.':
        return !is_digit(next->second) || awaits_more(valid);
    case '!':
        return next->second == '=' || awaits_more(valid);
    case '@':
        return valid[OPERAND_MAY_FOLLOW];
    default:
        return awaits_more(valid);
    }
}

static bool needs_semicolon(const Next *next, const bool *valid) {
    if (next->end || next->first == '}') return true;
    if (!next->line_break || next->first == ';') return false;
    // A `#` comment stands between stages or after the last, never inside one.
    if (next->hash_comment) return !is_def_bar(next);
    return !line_continues(next, valid);
}

#endif
