#ifndef PIPE_TOKENS_H_
#define PIPE_TOKENS_H_

// In the order of `externals` in grammar.js.
enum Token {
    AUTOMATIC_SEMICOLON,
    TERNARY_QMARK, // valid exactly where an operator may follow
    TEMPLATE_CHARS,
    DOUBLE_STRING_FRAGMENT,
    SINGLE_STRING_FRAGMENT,
    DOUBLE_JSX_FRAGMENT,
    SINGLE_JSX_FRAGMENT,
    JSX_TEXT,
    REGEX_PATTERN,
    REGEX_START, // only where the generated lexer would take `/=`
    REGEX_END,
    HERITAGE_DOT, // a dot after `extends`, whose property is never unfinished
    STAGE_DOT,    // a dot after a topic or in a `def`, so not in plain JavaScript

    COMMENT,
    HTML_COMMENT,
    HASH_COMMENT,
    COMMENT_RUN, // empty: the comments ahead have been looked past already

    TOPIC,
    TYPE_NAME,
    CAPTURE_AS,
    DEF_BAR,
    THROW_OPERATOR, // valid exactly where an operand may begin
    DO_OPERATOR,

    // Empty: each stands for something that is not typed yet.
    UNFINISHED_STAGE,
    UNFINISHED_DEF_STAGE,
    UNFINISHED_PROPERTY,
    UNFINISHED_STAGE_PROPERTY,
    UNFINISHED_ARGUMENTS,

    // Never emitted: that one is valid says where the parser is.
    AT_TOP_LEVEL,
    AT_STATEMENT,
    AFTER_DEF,
    AFTER_TOPIC,
    IN_HERITAGE,
    NO_LINE_BREAK,      // after `return` and `yield`
    NO_SUFFIX,          // after `a++`, which cannot be called or indexed
    NO_OPERATOR,        // after `() => {}` and `a as b`, which are no operands
    OPERAND_MAY_FOLLOW, // after `let` and `await`
    NAME_MAY_FOLLOW,    // after `static`, `get` and `set`
    CLAUSE_MAY_FOLLOW,  // before `from`, `with`, and a loop's `in` or `of`
    OPEN_PAREN,
    STAR,
    NEVER, // valid only during error recovery, when every token is

#ifdef PIPE_TYPESCRIPT
    // In the order of `externals` in typescript/grammar.js.
    TYPE_ARGUMENTS_START,  // a `<` after an expression that is no comparison
    TYPE_PARAMETERS_START, // a `<` that begins a generic arrow function
    LEADING_ANGLE,         // a `<` that begins one of those or an assertion, without JSX
    FUNCTION_TYPE_START,   // a `(` that is no parenthesised type

    // Words that are also names, where what follows makes them more.
    ASSERTION_AS,
    SATISFIES,
    PREDEFINED_TYPE,
    LABEL, // of a tuple's member, or of an index
    ASSERTS,
    MODIFIER,
    VARIANCE, // `in`, `out` or `const` before a type parameter
    ACCESSOR, // `get` or `set` in a type
    ABSTRACT,
    TYPE_KEYWORD,
    INTERFACE,
    ENUM,
    NAMESPACE,
    MODULE,
    GLOBAL,
    DECLARE,

    BODY_MAY_FOLLOW, // never emitted: after a signature, which a `{` on the next line continues
#endif
};

#endif
