// TypeScript's words are all names too. The next token tells which is meant.

#ifndef PIPE_WORDS_H_
#define PIPE_WORDS_H_

#include "punctuation.h"

#define PREDEFINED_TYPES \
    "any bigint boolean const never number object string symbol undefined unknown void"

static const struct {
    enum Token token;
    const char *words;
} TYPED_WORDS[] = {
    {ASSERTION_AS, "as"},
    {SATISFIES, "satisfies"},
    {VARIANCE, "const in out"},
    {PREDEFINED_TYPE, PREDEFINED_TYPES},
    {ASSERTS, "asserts"},
    {ABSTRACT, "abstract"},
    {DECLARE, "declare"},
    {MODIFIER, "abstract declare override private protected public readonly"},
    {ACCESSOR, "get set"},
    {TYPE_KEYWORD, "type"},
    {INTERFACE, "interface"},
    {ENUM, "enum"},
    {NAMESPACE, "namespace"},
    {MODULE, "module"},
    {GLOBAL, "global"},
};

enum { TYPED_WORD_COUNT = sizeof TYPED_WORDS / sizeof *TYPED_WORDS };

static bool could_be(unsigned entry, const Word *word, const bool *valid) {
    return valid[TYPED_WORDS[entry].token] && word_in(word, TYPED_WORDS[entry].words);
}

static bool is_typed_word(const Next *next, const bool *valid) {
    if (!is_word_start(next->first) || valid[TYPE_NAME]) return false;
    if (valid[LABEL]) return !word_in(&next->word, "throw do");
    if (next->first < 'a' || next->first > 'z') return false;
    for (unsigned entry = 0; entry < TYPED_WORD_COUNT; entry++) {
        if (could_be(entry, &next->word, valid)) return true;
    }
    return false;
}

static bool is_quote(int32_t c) { return c == '"' || c == '\''; }

static bool is_name(const Next *next) { return is_word_start(next->first); }

static bool is_word(const Next *next, const char *words) {
    return is_name(next) && word_in(&next->word, words);
}

// A name on the same line, which no expression that began with the word before could go on with.
static bool is_declared_name(const Next *after) {
    return !after->line_break && is_name(after) && !is_word(after, OPERATOR_WORDS);
}

static bool is_member_name(const Next *after) {
    return is_word_part(after->first) || is_quote(after->first) || is_one_of(after->first, "[#*");
}

// `as name` is a capture where a later stage follows, unless the name looks like a type's.
static bool is_capture(TSLexer *lexer, const Next *name, const bool *valid) {
    if (!valid[CAPTURE_AS] || name->line_break || !is_name(name)) return false;
    if (name->first >= 'A' && name->first <= 'Z') return false;
    if (is_word(name, PREDEFINED_TYPES " false null this true")) return false;
    finish_word(lexer);
    Next after = peek(lexer, valid[DEF_BAR]);
    return (after.first == '|' && after.second == '>') || (valid[DEF_BAR] && is_def_bar(&after));
}

// After a word that may take a name or an operand, `as` may be that: `for (let as of x)`.
static bool is_assertion(const Next *after, const bool *valid) {
    if (valid[TOPIC] || valid[NAME_MAY_FOLLOW] || valid[CLAUSE_MAY_FOLLOW]) {
        return is_declared_name(after) && !is_word(after, "of");
    }
    return after->first != '=';
}

// In an import or export: `type A` and `type as`, but neither `type as A` nor `type from "a"`.
static bool marks_type_only(TSLexer *lexer, const Next *after) {
    if (is_word(after, "from")) return !is_quote(peek(lexer, false).first);
    if (!is_word(after, "as")) {
        return is_name(after) || is_quote(after->first) || is_one_of(after->first, "{*");
    }
    Next alias = peek(lexer, false);
    bool is_renamed = is_word(&alias, "as");
    if (is_renamed) alias = peek(lexer, false);
    return is_renamed == (is_name(&alias) || is_quote(alias.first));
}

static bool is_meant(TSLexer *lexer, enum Token token, const Next *after, const bool *valid) {
    bool may_be_operand = valid[THROW_OPERATOR];
    bool on_line = !after->line_break;
    switch (token) {
    case ASSERTION_AS:
    case SATISFIES:
        return is_assertion(after, valid);
    case VARIANCE:
        return is_name(after) && !is_word(after, "extends");
    case PREDEFINED_TYPE:
        return after->first != '.' && !(on_line && is_word(after, "is"));
    case ASSERTS:
        return is_declared_name(after) && !is_word(after, "extends is");
    case ABSTRACT:
        return on_line && is_word(after, "class new");
    case DECLARE:
        return on_line && is_word(after, "abstract async class const enum function global import "
                                         "interface let module namespace type var");
    case MODIFIER:
        return may_be_operand ? is_declared_name(after) : on_line && is_member_name(after);
    case ACCESSOR:
        return is_member_name(after);
    case TYPE_KEYWORD:
        return may_be_operand ? is_declared_name(after) : marks_type_only(lexer, after);
    case MODULE:
        return is_declared_name(after) || (on_line && is_quote(after->first));
    case GLOBAL:
        return after->first == '{' && (on_line || !may_be_operand);
    default:
        return is_declared_name(after);
    }
}

static bool scan_typed_word(TSLexer *lexer, const Next *next, const bool *valid) {
    finish_word(lexer);
    lexer->mark_end(lexer);
    Next after = peek(lexer, false);
    if (valid[LABEL] && ends_name_with_colon(lexer, &after)) return emit_marked(lexer, LABEL);
    for (unsigned entry = 0; entry < TYPED_WORD_COUNT; entry++) {
        enum Token token = TYPED_WORDS[entry].token;
        if (!could_be(entry, &next->word, valid) || !is_meant(lexer, token, &after, valid)) continue;
        if (token == ASSERTION_AS && is_capture(lexer, &after, valid)) token = CAPTURE_AS;
        bool is_operator = token == CAPTURE_AS || token == ASSERTION_AS || token == SATISFIES;
        return !(is_operator && next->line_break) && emit_marked(lexer, token);
    }
    return false;
}

#endif
