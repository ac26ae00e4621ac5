use super::logs;

const SHOW: &str = "const all = (...values) => values, inc = x => x + 1;\n";

#[track_caller]
fn gives(def: &str, call: &str, expected: &str) {
    logs(&format!("{SHOW}{def}\nlog({call})"), expected);
}

#[test]
fn a_tacit_first_stage_gets_every_parameter_whole() {
    gives("def p(a, b = 2, ...c) = all", "p(1), p(1, 5, 6, 7), p.length", "[1,2] [1,5,6,7] 1");
    gives("def p({ a } = { a: 1 }, b = a + 1) = all | all(a)", "p()", r#"[[{"a":1},2],1]"#);
    gives("def p(...xs) = $$.length", "p(1, 2)", "2");
    gives("def p() = all(1)", "p(9)", "[1]");
}

#[test]
fn the_topic_goes_into_the_outermost_call() {
    gives("def p(x) = (() => all)(0)(1) | new Array(2)", "p(5)", "[[5,1],2]");
}

#[test]
fn the_first_topic_is_a_constant_though_its_parameter_is_not() {
    gives("def p(x) = (x = 5, $$)", "p(1)", "1");
}

#[test]
fn fan_out_items_are_stages_or_captures() {
    gives("def p(x) = inc as y | [y, $$, inc, all(0), all(y, 0)]", "p(1)", "[2,2,3,[2,0],[2,0]]");
}

#[test]
fn only_the_chosen_branch_runs() {
    let def = "def p(x) = log('a') if x > 1 else inc if x > 0\n else log('b') as y | all(y)";
    gives(def, "p(2), p(1), p(0)", "2 \"a\"\n0 \"b\"\n[2] [2] [0]");
    gives("def p(x) = 'big' if $$ > 9 else 'small'", "p(10), p(1)", r#""big" "small""#);
}

#[test]
fn a_def_is_hoisted_and_has_its_own_this() {
    logs("log(p.call({ k: 2 }, 1))\ndef p(x) = $$ + this.k + arguments.length", "4");
}

#[test]
fn an_inner_binding_shadows_the_topic() {
    gives("def p(x) = all($$ => $$) | $$[1]($$[0] |> inc)", "p(1)", "2");
}

#[test]
fn comments_and_annotations_keep_their_lines() {
    let def = "# one\ndef p(\n  x: list[int |\n str], # not here\n) -> int =\n  # two\n  inc | # three\n  inc # four";
    gives(&def.replace(" # not here", ""), "p(1)", "3");
}
