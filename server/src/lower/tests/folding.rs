use crate::{
    lower::Form,
    testing::{analyse, lowered, run, run_javascript},
};

const IDENTITY: &str = "composite id(expression $e) { return $e; }";

fn expansion(setup: &str, argument: &str) -> String {
    let text = lowered(&analyse(&format!("{IDENTITY}{setup}\nlog(id({argument}))")), Form::Js);
    let line = text.lines().last().unwrap();
    line["log(".len()..line.len() - 1].to_owned()
}

#[test]
fn only_constant_subexpressions_are_replaced() {
    assert_eq!(expansion("", "x + 2 * 3"), "x + 6");
    assert_eq!(expansion("", "x + 2 + 3"), "x + 2 + 3");
    assert_eq!(expansion("", "(2 + 3) * x"), "5 * x");
    assert_eq!(expansion("", "1n + (1 + 1)"), "1n + 2");
    assert_eq!(expansion("const k = 2, s = `${k}!`;", "[s, { k }]"), r#"["2!", { k: 2 }]"#);
    assert_eq!(expansion("let k = 2;", "k + 1"), "k + 1");
}

#[test]
fn a_constant_declared_below_or_shadowed_is_left_alone() {
    assert_eq!(
        run(&format!("{IDENTITY} try {{ id(k) }} catch (e) {{ log(e.name) }} const k = 1")),
        r#""ReferenceError""#
    );
    assert_eq!(
        run(&format!("{IDENTITY} const k = 1; log((k => id(k + 1))(5), (NaN => id(0 / 0))(5))")),
        "6 NaN"
    );
}

#[test]
fn a_large_value_is_left_for_run_time() {
    assert_eq!(expansion("", "10 ** 3 + 2 ** -1"), "1000.5");
    assert_eq!(expansion("", "10 ** -5"), "10 ** -5");
    assert_eq!(expansion("", "2n ** 64n << 1n"), "36893488147419103232n");
    assert_eq!(expansion("", "10n ** 4000n").len(), 4002);
    assert_eq!(expansion("", "10n ** 5000n"), "10n ** 5000n");
    assert_eq!(expansion("", "7n ** (300n * 1000n)"), "7n ** 300000n");
}

#[test]
fn a_file_that_has_used_up_its_folding_means_the_same() {
    let setup = format!(
        "const s = '{}'; composite c(expression $x) {{ const k = $x + 1; return [k, s < s, k + 1]; }}",
        "a".repeat(60_000)
    );
    let calls: String = (0..600).map(|it| format!("log(c({it}));\n")).collect();
    let javascript = lowered(&analyse(&format!("{setup}\n{calls}")), Form::Js);
    assert!(javascript.contains("[1, false, 2]") && !javascript.contains("[600, false, 601]"));
    let expected: Vec<_> = (0..600).map(|it| format!("[{},false,{}]", it + 1, it + 2)).collect();
    assert_eq!(run_javascript(&javascript), expected.join("\n"));
}

fn random_expression(random: &mut fastrand::Rng, depth: u32) -> String {
    const LITERALS: [&str; 20] = [
        "0",
        "1",
        "2",
        "0.1",
        "1e21",
        "1e-7",
        "1e308",
        "0xff",
        "9007199254740993",
        "0n",
        "3n",
        "''",
        "'1'",
        "' 0x10 '",
        r"'\ud800\n'",
        "'a'",
        "true",
        "false",
        "null",
        "undefined",
    ];
    const BINARY: [&str; 22] = [
        "+", "+", "-", "*", "/", "%", "**", "<<", ">>", ">>>", "&", "|", "^", "&&", "||", "??",
        "<", ">=", "==", "===", "in", ",",
    ];
    let shape = if depth == 0 { 0 } else { random.u32(..8) };
    let operator = random.choice(BINARY).unwrap();
    let sign = random.choice(["-", "+", "!", "~", "typeof ", "void "]).unwrap();
    let literal = random.choice(LITERALS).unwrap();
    let mut operand = || random_expression(random, depth - 1);
    match shape {
        0 => literal.to_owned(),
        1 | 2 => format!("({sign}{})", operand()),
        3 => format!("({} ? {} : {})", operand(), operand(), operand()),
        4 => format!("`<${{{}}}>`", operand()),
        _ => format!("({} {operator} {})", operand(), operand()),
    }
}

#[test]
fn folding_gives_what_the_engine_gives() {
    let mut random = fastrand::Rng::with_seed(4);
    let expressions: Vec<_> = (0..3000).map(|_| random_expression(&mut random, 3)).collect();
    let program = |call: &str| {
        let attempt = |it| {
            format!("try {{ log(-{call}({it}), {call}({it})) }} catch (e) {{ log(e.name) }}\n")
        };
        expressions.iter().map(attempt).collect::<String>()
    };
    let folded = lowered(&analyse(&format!("{IDENTITY}{}", program("id"))), Form::Js);
    assert!(folded.len() < program("").len() * 3 / 4, "most expressions are folded");
    let (actual, expected) = (run_javascript(&folded), run_javascript(&program("")));
    for ((actual, expected), expression) in actual.lines().zip(expected.lines()).zip(&expressions) {
        assert_eq!(actual, expected, "{expression}");
    }
    for special in ["-0", "NaN", "Infinity", "3n", "TypeError"] {
        assert!(expected.contains(special), "no expression gives {special}");
    }
}
