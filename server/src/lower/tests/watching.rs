use super::logs;
use crate::{
    lower::{Surroundings, for_debugging, for_recording},
    testing::{analyse, run_javascript},
};

const RECORDER: &str = "globalThis.process = { __pipeRecorder: { begin: (key) => ({
  keep: (stage, value) => log(`${key}.${stage} ${value}`),
  threw: (error) => log(`${key} threw ${error}`),
}) } };";

#[test]
fn each_run_has_its_own_values_and_hears_of_a_throw() {
    let source = "const down = (n) => n |> (# ? down(# - 1) : throw 'end');\ntry { down(1); } catch (error) { log(error); }";
    let recorded = for_recording(analyse(source).model(), "k", Surroundings::SlowGlobals).text;
    let logged = run_javascript(&format!("{RECORDER}\n{recorded}")).replace('"', "");
    assert_eq!(logged, "k:0.0 1\nk:0.0 0\nk:0 threw end\nk:0 threw end\nend");
}

#[test]
fn a_guarded_body_keeps_its_declarations() {
    logs(
        "function f() { const a = 1 |> g; var g2; return a; function g(n) { return n + 1; } } log(f());",
        "2",
    );
    logs("function f() { var g = 1 |> -#; return g; function g() {} } log(f());", "-1");
    logs(
        "function f() { function g() { return 1; } function g() { return 2; } return 0 |> g; } log(f());",
        "2",
    );
}

/// `eval` sees what a debugger's console does. It is hidden, since a direct one keeps names away.
fn seen_by_debugger(source: &str) -> String {
    run_javascript(&for_debugging(analyse(source).model()).text.replace("look(", "eval("))
}

#[test]
fn a_debugger_knows_the_topic_and_captures_by_name() {
    let source = "const other = (gross) => gross;
        function f() { return 2 |> # * 3 as gross |> # + 1 |> log(look('`${gross} ${topic}`'), #, gross); }
        1 as gross |> f(gross, #);";
    assert_eq!(seen_by_debugger(source).replace('"', ""), "6 7 7 6");
}

#[test]
fn a_name_that_is_taken_gets_a_suffix() {
    let source = "const topic = 0; const total = 1 as total |> log(look('total_2 + topic_'), #, total, topic);";
    assert_eq!(seen_by_debugger(source), "2 1 1 0");
    logs(
        "const n = 1; function f() { const a = n; return 2 as n |> [a, n, #]; } log(f().join());",
        "\"1,2,2\"",
    );
}
