use expect_test::{Expect, expect};

use crate::{
    analysis::{Analysis, on_large_stack},
    model::{Dialect, TopicToken},
    testing::{analyse, analyse_as, marked},
};

/// Each source has one diagnostic, on its marked span; `expected` lists their wording.
#[track_caller]
fn check_with(analyse: impl Fn(&str) -> Analysis, sources: &[&str], expected: Expect) {
    let mut listing = String::new();
    for source in sources {
        let marked = marked(source);
        let analysis = analyse(&marked.text);
        let spans: Vec<_> = analysis.diagnostics().iter().map(|it| it.span).collect();
        assert_eq!(spans, marked.spans, "{source}\n{:#?}", analysis.diagnostics());
        for diagnostic in analysis.diagnostics() {
            listing += &format!("{}: {}\n", diagnostic.code.name(), diagnostic.message);
            for related in &diagnostic.related {
                listing += &format!(
                    "  `{}`: {}\n",
                    &analysis.text()[related.span.range()],
                    related.message
                );
            }
        }
    }
    expected.assert_eq(&listing);
}

#[track_caller]
fn check(sources: &[&str], expected: Expect) {
    check_with(analyse, sources, expected);
}

#[test]
fn a_stage_without_its_topic_is_told_where_to_put_it() {
    check(
        &[
            "x |> «f()»",
            "x |> «o.m(a, b)»",
            "x |> «new C()»",
            "x |> «this.f»",
            "x |> «3»",
            "x |> «(y |> f(#))»",
            "x |> «f(?, 1)»",
        ],
        expect![[r#"
        topic-missing: This stage never uses its topic. Write `f(#)`, or just `f`.
        topic-missing: This stage never uses its topic. Pass it in, as in `o.m(#, a, b)`.
        topic-missing: This stage never uses its topic. Write `new C(#)`, or just `new C`.
        topic-missing: This stage never uses its topic. Write `this.f(#)`.
        topic-missing: This stage never uses its topic. Write `#` where the value should go.
        topic-missing: This stage never uses its topic. Write `#` outside the stages of the inner pipeline, which have their own.
        topic-missing: This stage never uses its topic. Write `#` in place of `?`.
    "#]],
    );
}

#[test]
fn misplaced_topics() {
    check(
        &[
            "y = «#» + 1",
            "f(«#») |> g",
            "x |> ([«#»] = [1])",
            "x |> («#» => 1)",
            "x |> «# = 1»",
            "x |> «y => y»",
            "def p() = «$$» + 1",
        ],
        expect![[r#"
        topic-unbound: The topic `#` has a value only in a stage, as in `x |> f(#)`.
        topic-unbound: The head of a pipeline has no topic yet: `#` has a value only after `|>`.
        topic-not-assignable: The topic `#` is a constant: it cannot be assigned or declared. Use a variable.
        topic-not-assignable: The topic `#` is a constant: it cannot be assigned or declared. Use a variable.
        stage-needs-parens: An assignment as a stage needs parentheses. Put it in them.
        stage-needs-parens: An arrow function as a stage needs parentheses. Put it in them, or write its body with `#` for the parameter.
        topic-unbound: This `def` has no parameter, so its first stage has no topic. Give it one.
    "#]],
    );
}

#[test]
fn mixed_up_spellings_are_given_the_right_one() {
    check(
        &["x |> «f($$)»", "def p(x) = f(«#»)", "x |> #«??.»a", "x |> f(«%»)", "x |> «#length»;"],
        expect![[r#"
        topic-missing: This stage never uses its topic. After `|>` the topic is `#`; `$$` is the topic of a `def`.
        topic-unbound: In a `def` the topic is `$$`. Write that in place of `#`.
        syntax: There is no `??.` operator. Write `?.` for an optional property.
        not-in-dialect: Here the topic is `#`, not `%`. Write that, or choose the dialect `hack` with the topic `%`.
        syntax: `#length` is a private name. For a property of the topic, write `#.length`.
    "#]],
    );
}

#[test]
fn half_typed_stages_hide_no_other_mistake() {
    check(
        &[
            "x «|>»",
            "x |> #«.»\nconst a = y |> «f()»; let «a»",
            "x |> f«(»\nconst a = 1",
            "def p(x) = f «|»\n",
        ],
        expect![[r#"
        syntax: Expected a stage after `|>`. Write one, or remove the `|>`.
        syntax: Expected a property name after `.`.
        topic-missing: This stage never uses its topic. Write `f(#)`, or just `f`.
        syntax: Identifier `a` has already been declared.
          `a`: `a` has already been declared here
        syntax: This `(` is never closed. Add the `)`.
        syntax: Expected a stage after `|`. Write one, or remove the `|`.
    "#]],
    );
}

#[test]
fn errors_of_javascript_are_placed_in_the_users_text() {
    check(
        &[
            "x |> # + «;»",
            "x |> f(#) «g»",
            "function f() { x |> g |> «await» # }",
            "x |> #.«#p»",
            "x |> «'a»",
            "«break;»",
        ],
        expect![[r#"
        syntax: Expected an expression after `+` but found `;`.
        syntax: Unexpected `g`. Put an operator before it, or end the statement with `;`.
        syntax: `await` is only allowed within async functions and at the top levels of modules. Either remove this `await` or add the `async` keyword to the enclosing function.
        syntax: Private identifier '#p' is not allowed outside class bodies.
        syntax: Unterminated string.
        syntax: Illegal break statement. A `break` statement can only be used within an enclosing iteration or switch statement.
    "#]],
    );
}

#[test]
fn mistakes_in_and_near_declarations() {
    check(
        &[
            "composite p(expression<number> $r) { return $r; } def f(a: int) -> int = g if a else h as _\nlet a = 1 «2»;",
            "composite p(«$a») { return 1; }",
            "composite p(expression $a) { return 1; } p(() => { let a, «a»; });",
            "composite p() { return «arguments»; }",
            "def f(a) = g «if» a",
            "def f(a) = g «|» # * 2",
            "def f(a) = g(«$$» = 1)",
            "def f(a) = g«,» 2",
            "1 |> ({ «#» })",
            "1 |> «await» |> f",
            "1 «as x».y |> f",
            "/a/«z»",
        ],
        expect![[r#"
        syntax: Unexpected `2`. Put an operator before it, or end the statement with `;`.
        syntax: A composite's parameter is a kind and a name, as in `expression $e`. The other kinds are `type`, `function`, `attribute` and `operator`.
        syntax: Identifier `a` has already been declared.
          `a`: `a` has already been declared here
        syntax: A composite is no function, and has no `arguments`.
        syntax: A conditional stage is `A if test else B`, with a JavaScript expression as the test.
        syntax: Expected a stage here, where `#` begins a comment. In a `def` the topic is `$$`.
        topic-not-assignable: The topic `$$` is a constant: it cannot be assigned or declared. Use a variable.
        syntax: Unexpected `,`.
        syntax: The topic `#` cannot stand here: it is a value, not a name.
        topic-missing: This stage never uses its topic. Write `await #`.
        syntax: A capture ends its stage. Go on with `|>`, or end the statement with `;`.
        syntax: Unexpected flag z in regular expression literal. The allowed flags are `gimsuydv`.
    "#]],
    );
}

#[test]
fn captures() {
    check(
        &[
            "1 |> # + «n» |> f as n |> g(n)",
            "1 |> [#, () => «n»] as n |> g(n)",
            "1 as n |> [#, «n»++]",
            "1 as «n» |> f",
            "1 as n |> f |> «g(n)»",
            "1 «as n»",
            "1 |> f «as n» + 1",
            "def p(x) = f as n | g(«n=1»)",
        ],
        expect![[r#"
        forward-capture: `n` is read before it is captured. Capture it earlier, or rename the capture if an outer variable is meant.
          `as n`: `n` is captured only here
        forward-capture: `n` is read in the stage that is to capture it. Rename the capture if an outer variable is meant.
          `as n`: `n` is captured only here
        capture-not-assignable: The capture `n` is a constant. Capture the new value with another `as`.
          `as n`: `n` is captured here
        capture-unused: No later stage reads the capture `n`. Remove it, or begin its name with `_`.
        value-dropped: This stage reads only captures, so the value before it is lost. Use `#`, or capture that value with `as`.
        syntax: `as` names a value for the later stages of a pipeline, and here there is no `|>`. Remove it, or declare a `const`.
        syntax: A capture ends its stage. Go on with `|>`, or end the statement with `;`.
        keyword-argument: JavaScript has no keyword arguments: this would assign to `n`. Pass the value by position, or in an object: `{ n: 1 }`.
    "#]],
    );
}

#[test]
fn names_that_only_look_like_captures_are_none() {
    let stages = [
        "#.n",
        "({ n: # })",
        "(n => n + #)",
        "(([, { a: n }]) => n + #)",
        "(function () { return n + #; var n; })",
        "(() => { n(#); function n() {} })",
        "(() => { try {} catch (n) { n(#) } })",
        "(class n { m() { n(#) } })",
        "(() => { n: for (;;) break n; # })",
        "<n n={#} />",
    ];
    for stage in stages {
        assert_eq!(analyse(&format!("n |> {stage} as n |> f(n)")).diagnostics(), [], "{stage}");
    }
}

#[test]
fn composites() {
    let with_prelude = |source: &str| {
        analyse(&format!(
            "{source}
            composite half(expression<number> $n) {{ return $n / 2; }}
            composite quarter(expression $n) {{ return half(half($n)); }}
            composite lazy(expression $e) {{ return () => $e; }}
            composite wait(expression $e) {{ return await $e; }}
            composite on(operator $op, attribute $a) {{ return $op(o.$a); }}
            composite again(operator $op) {{ return $op($op); }}"
        ))
    };
    check_with(
        with_prelude,
        &[
            "«half(1, 2)»;",
            "def p(x) = «half(2)»",
            "half(«...xs»);",
            "«quarter('a')»;",
            "on(«f», a);",
            "on(half, «'a'»);",
            "lazy(«await x»);",
            "function f() { «wait(1)» }",
            "«again(again)»;",
            "lazy(«half»);",
            "export { «half» };",
            "composite a() { return b(); } composite b() { return «a()»; } a();",
            "composite c() { return «half()»; } c(); c();",
            "composite d() { «if (1);» return 1; }",
            "{ composite «e»() { return 1; } }",
        ],
        expect![[r#"
        composite-arity: The composite `half` takes 1 argument and gets 2.
          `(expression<number> $n)`: its parameters are declared here
        composite-arity: The composite `half` takes 1 argument and gets 2, counting the topic.
          `(expression<number> $n)`: its parameters are declared here
        composite-argument: A composite is expanded at build time, so its arguments cannot be spread. Write each one.
        composite-argument: The argument for `$n` must be of type `number`, and this is of type `string`.
          `expression<number> $n`: the parameter is declared here
          `$n`: here, in the composite's body
        composite-argument: The argument for `$op` must be the name of a composite.
          `operator $op`: the parameter is declared here
        composite-argument: The argument for `$a` must be a bare property name, such as `price`.
          `attribute $a`: the parameter is declared here
        composite-argument: The composite puts this argument inside a function, where `await` would mean something else. Compute the value first, and pass its name.
          `$e`: the argument lands here
        syntax: `await` is only allowed within async functions and at the top levels of modules. Either remove this `await` or add the `async` keyword to the enclosing function.
          `await`: here, in the composite's body
        composite-recursive: Through its `operator` arguments, `again` expands into itself without end.
          `$op($op)`: here, in the composite's body
        composite-not-a-value: The composite `half` is gone at run time, so it cannot be passed, stored or exported. Wrap it in a function: `x => half(x)`.
        composite-not-a-value: The composite `half` is gone at run time, so it cannot be passed, stored or exported. Wrap it in a function: `x => half(x)`.
        composite-recursive: This makes the composite `a` expand into itself without end. Use a function or a `def` for recursion.
          `a`: the composite is declared here
        composite-arity: The composite `half` takes 1 argument and gets 0.
          `(expression<number> $n)`: its parameters are declared here
        syntax: The body of a composite is `const` declarations and then one `return` with a value.
        syntax: A composite stands at the top level of a file. Move it there.
    "#]],
    );
}

#[test]
fn what_a_dialect_lacks() {
    let hack = |source: &str| analyse_as(Dialect::Hack(TopicToken::Percent), source);
    check_with(
        hack,
        &[
            "x |> «f»",
            "x |> «% ? 1 : 2»",
            "x «as y» |> f(%, y)",
            "«def p»(x) = f as y | g(y)",
            "«#» note",
        ],
        expect![[r#"
            topic-missing: This stage never uses its topic. Write `f(%)`.
            stage-needs-parens: A conditional as a stage needs parentheses. Put it in them.
            not-in-dialect: The dialect `hack` has no `as`. Use the dialect `pipe`, or a `.pipe` file.
            not-in-dialect: The dialect `hack` has no `def`. Use the dialect `pipe`, or a `.pipe` file.
            topic-unbound: `#` is the topic, and no stage is around it. It begins a comment only in a `.pipe` file: here, write `//` for a comment, or `$$` for the topic of a `def`.
        "#]],
    );
    check_with(
        |it| analyse_as(Dialect::Minimal, it),
        &["x |> f(«#»)", "x |> «await f»", "f(«?», 1)", "y = «do» { 1 }", "a«::»b"],
        expect![[r#"
        not-in-dialect: The dialect `minimal` has no topic `#`: each stage is a function that is called with the value. Write `(x => …)`, or choose another dialect.
        stage-needs-parens: In the dialect `minimal` a stage cannot begin with `await`. Write `await (x |> f)` for the result, or `(await f)` for the function.
        unsupported-syntax: Partial application, a `?` argument, is supported only as a whole stage in the dialects `minimal` and `fsharp`. Write an arrow function.
        unsupported-syntax: `do` expressions are another proposal, which Pipe does not support. Write a conditional or a function.
        unsupported-syntax: The bind operator `::` is another proposal, which Pipe does not support. Write `.bind(…)` or `.call(…)`.
    "#]],
    );
}

#[test]
fn past_a_limit_there_is_one_diagnostic() {
    let doubling = format!(
        "composite d(expression $e) {{ return [$e, $e]; }} {}x{}",
        "d(".repeat(40),
        ")".repeat(40)
    );
    let sources = [
        format!("{}1{}", "(".repeat(1001), ")".repeat(1001)),
        "!".repeat(100_000),
        format!("{}x", "x=>".repeat(50_000)),
        format!("a{}", "+a".repeat(50_000)),
        format!("x{}", " |> f".repeat(10_001)),
        doubling,
    ];
    for source in sources {
        let codes = on_large_stack(|| {
            analyse(&source).diagnostics().iter().map(|it| it.code.name()).collect::<Vec<_>>()
        });
        assert_eq!(codes, ["limit-exceeded"], "{}", &source[..20]);
    }
}

#[test]
fn just_below_the_limits_there_is_none() {
    for source in [
        format!("{}1{}", "(".repeat(1000), ")".repeat(1000)),
        format!("x{}", " |> f".repeat(10_000)),
        format!("a{}", "+a".repeat(10_000)),
    ] {
        assert_eq!(on_large_stack(|| analyse(&source).diagnostics().to_vec()), []);
    }
}
