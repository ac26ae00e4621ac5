// Finds where half-typed code stops, so that it does not swallow what follows.
// None of this may hold in valid JavaScript.

#ifndef PIPE_UNFINISHED_H_
#define PIPE_UNFINISHED_H_

#include "lookahead.h"

// Bounds the search for a closing bracket, which keeps a parse linear.
enum { BRACKET_SEARCH_LIMIT = 512 };

// Gives up at anything that could hide a bracket, other than a plain string.
static bool eat_brackets(TSLexer *lexer) {
    unsigned depth = 0;
    int32_t quote = 0;
    for (unsigned i = 0; i < BRACKET_SEARCH_LIMIT && !at_end(lexer); i++) {
        int32_t c = lexer->lookahead;
        advance(lexer);
        if (c == '\\') return false;
        if (quote) {
            if (c == quote) quote = 0;
        } else if (c == '"' || c == '\'') {
            quote = c;
        } else if (c == '`' || (c == '/' && lexer->lookahead != ' ')) {
            return false;
        } else if (is_one_of(c, "([{")) {
            depth++;
        } else if (is_one_of(c, ")]}") && --depth == 0) {
            return true;
        }
    }
    return false;
}

// Whether `word` and the rest of its line begin a statement, and cannot be a property and more.
static bool statement_follows_dot(TSLexer *lexer, const Word *word) {
    if (!is_statement_keyword(word) &&
        !word_in(word, "async await class composite def do function import let throw using")) {
        return false;
    }
    eat_blanks(lexer);
    if (word_in(word, "function import export") && eat(lexer, '*')) {
        // Only what comes after `* name` tells it from a product.
        eat_blanks(lexer);
        read_word(lexer);
        eat_blanks(lexer);
    }
    if (lexer->lookahead == '(' && !eat_brackets(lexer)) return false;
    return operand_follows(lexer);
}

// Whether `word` and the rest of its line begin a statement, where an operand could stand.
// A named function or class counts only if `declarations` is set.
static bool statement_follows(TSLexer *lexer, const Word *word, bool declarations) {
    if (is_statement_keyword(word)) return true;
    if (word_in(word, "let using def composite")) return operand_follows(lexer);
    if (!word_in(word, "import async function class")) return false;
    eat_blanks(lexer);
    if (word_is(word, "import")) return lexer->lookahead == '*' || operand_follows(lexer);

    Word keyword = *word;
    if (word_is(word, "async")) {
        keyword = read_word(lexer);
        if (word_is(&keyword, "def")) return operand_follows(lexer);
        eat_blanks(lexer);
    }
    if (!declarations || !word_in(&keyword, "function class")) return false;
    if (eat(lexer, '*')) eat_blanks(lexer);
    Word name = read_word(lexer);
    return !word_is(&name, "") && !word_is(&name, "extends");
}

static bool lacks_stage(TSLexer *lexer, const Next *next) {
    if (next->end || is_one_of(next->first, ";)]},|")) return true;
    return next->line_break && is_word_start(next->first) &&
           statement_follows(lexer, &next->word, true);
}

static bool lacks_property(TSLexer *lexer, const Next *next) {
    if (next->end || is_one_of(next->first, ";)]},|:")) return true;
    if (next->first == '#') return is_space(next->second);
    return next->line_break && statement_follows_dot(lexer, &next->word);
}

static bool lacks_closing_paren(TSLexer *lexer, const Next *next, const bool *valid) {
    if (next->end || is_one_of(next->first, ";]}")) return true;
    // After an argument, a `|` or `|>` continues it.
    if (next->first == '|') return !valid[TERNARY_QMARK];
    return next->line_break && is_word_start(next->first) &&
           statement_follows(lexer, &next->word, !valid[THROW_OPERATOR]);
}

static bool may_be_unfinished(const bool *valid) {
    return valid[UNFINISHED_STAGE] || valid[UNFINISHED_DEF_STAGE] || valid[UNFINISHED_PROPERTY] ||
           valid[UNFINISHED_ARGUMENTS];
}

// The token that stands for what is absent, or NEVER. It may read on past a word.
static enum Token find_unfinished(TSLexer *lexer, const Next *next, const bool *valid) {
    if (valid[UNFINISHED_STAGE]) return lacks_stage(lexer, next) ? UNFINISHED_STAGE : NEVER;
    if (valid[UNFINISHED_DEF_STAGE]) return lacks_stage(lexer, next) ? UNFINISHED_DEF_STAGE : NEVER;
    if (valid[UNFINISHED_PROPERTY]) return lacks_property(lexer, next) ? UNFINISHED_PROPERTY : NEVER;
    if (valid[UNFINISHED_ARGUMENTS] && lacks_closing_paren(lexer, next, valid)) {
        return UNFINISHED_ARGUMENTS;
    }
    return NEVER;
}

#endif
