// Finds where half-typed code stops, so that it does not swallow what follows.
// None of this may hold in valid JavaScript.

#ifndef PIPE_UNFINISHED_H_
#define PIPE_UNFINISHED_H_

#include "brackets.h"
#include "lookahead.h"

// Whether `word` and the rest of its line begin a statement, and cannot be a property and more.
// In a stage, spacing may decide what JavaScript would leave open: `if (a)`, but not `if(a)`.
static bool statement_follows_dot(TSLexer *lexer, const Word *word, bool in_stage) {
    if (!is_statement_keyword(word) &&
        !word_in(word, "async await class do function import throw " DECLARING_NAMES)) {
        return false;
    }
    bool spaced = eat_blanks(lexer);
    if (in_stage) {
        if (spaced && is_one_of(lexer->lookahead, "([`")) return true;
        if (word_in(word, "return break continue debugger") && lexer->lookahead == ';') return true;
    }
    if (word_in(word, "function import export") && eat(lexer, '*')) {
        // Only what comes after `* name` tells it from a product.
        eat_blanks(lexer);
        read_word(lexer);
        eat_blanks(lexer);
    }
    if (lexer->lookahead == '(' && !eat_group(lexer, '(')) return false;
    return operand_follows(lexer);
}

static void eat_spaces(TSLexer *lexer) {
    while (is_space(lexer->lookahead)) advance(lexer);
}

// After the name of a function or class: whether its end is followed by what no argument may be.
static bool ends_like_declaration(TSLexer *lexer) {
    eat_spaces(lexer);
    while (is_word_part(lexer->lookahead) || is_one_of(lexer->lookahead, ". ")) advance(lexer);
    if (lexer->lookahead == '(' && !eat_group(lexer, '(')) return false;
    eat_spaces(lexer);
    if (!eat_group(lexer, '{')) return false;

    Next next = peek(lexer, false);
    if (next.end || is_one_of(next.first, ";}")) return true;
    return is_word_start(next.first) && !word_in(&next.word, OPERATOR_WORDS);
}

// Whether `word` and what follows it begin a statement, where an operand could stand.
static bool statement_follows(TSLexer *lexer, const Word *word, bool may_be_argument) {
    if (is_statement_keyword(word) || word_is(word, "do")) return true;
    if (word_in(word, DECLARING_NAMES)) {
        // No JavaScript name is followed by another, but `let [a]` may be an index.
        bool spaced = eat_blanks(lexer);
        if (word_is(word, "let") && spaced && lexer->lookahead == '[') return !may_be_argument;
        return operand_follows(lexer);
    }
    if (!word_in(word, "import async function class")) return false;
    eat_blanks(lexer);
    if (word_is(word, "import")) return lexer->lookahead == '*' || operand_follows(lexer);

    Word keyword = *word;
    if (word_is(word, "async")) {
        keyword = read_word(lexer);
        if (word_is(&keyword, "def")) return operand_follows(lexer);
        if (!word_is(&keyword, "function")) return false;
        eat_blanks(lexer);
    }
    if (eat(lexer, '*')) eat_blanks(lexer);
    Word name = read_word(lexer);
    if (word_is(&name, "") || word_is(&name, "extends")) return false;
    return !may_be_argument || ends_like_declaration(lexer);
}

static bool word_starts_line(const Next *next) {
    return next->line_break && is_word_start(next->first);
}

static bool lacks_stage(TSLexer *lexer, const Next *next) {
    if (next->end || is_one_of(next->first, ";)]},|")) return true;
    return word_starts_line(next) && statement_follows(lexer, &next->word, false);
}

static bool lacks_property(TSLexer *lexer, const Next *next, bool in_stage) {
    if (next->end || is_one_of(next->first, ";)]},|:")) return true;
    if (next->first == '#') return is_space(next->second);
    return word_starts_line(next) && statement_follows_dot(lexer, &next->word, in_stage);
}

static bool lacks_closing_paren(TSLexer *lexer, const Next *next, const bool *valid) {
    if (next->end || is_one_of(next->first, ";]}")) return true;
    // After an argument, a `|` or `|>` continues it.
    if (next->first == '|') return !valid[TERNARY_QMARK];
    if (!word_starts_line(next)) return false;
    bool may_be_argument = valid[THROW_OPERATOR];
    if (word_is(&next->word, "throw")) return !may_be_argument;
    return statement_follows(lexer, &next->word, may_be_argument);
}

// The token that would stand for what is absent here, or NEVER.
static enum Token unfinished_candidate(const bool *valid) {
    for (enum Token token = UNFINISHED_STAGE; token <= UNFINISHED_ARGUMENTS; token++) {
        if (valid[token]) return token;
    }
    return NEVER;
}

// This reads on only past words that the scanner has no other use for.
static bool is_unfinished(TSLexer *lexer, const Next *next, enum Token token, const bool *valid) {
    switch (token) {
    case UNFINISHED_STAGE:
    case UNFINISHED_DEF_STAGE:
        return lacks_stage(lexer, next);
    case UNFINISHED_PROPERTY:
    case UNFINISHED_STAGE_PROPERTY:
        return lacks_property(lexer, next, token == UNFINISHED_STAGE_PROPERTY);
    case UNFINISHED_ARGUMENTS:
        return lacks_closing_paren(lexer, next, valid);
    default:
        return false;
    }
}

#endif
