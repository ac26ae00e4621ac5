//! `URL`, `URLSearchParams`, `TextEncoder`, `TextDecoder` and `structuredClone`.

use crate::support::pipe_lsp;

#[track_caller]
fn value(code: &str) -> String {
    pipe_lsp(&["eval", "--trace", code]).run().exits(0).stdout.lines().last().unwrap().to_owned()
}

#[test]
fn they_behave_and_print_as_in_node() {
    let project = crate::support::Project::new(&[("a.mjs", include_str!("evaluation/web.mjs"))]);
    let output = project.pipe_lsp(&["run", "a.mjs"]).run().exits(0);
    assert_eq!(output.stdout, include_str!("evaluation/web.txt"));
    assert_eq!(output.stderr, "");
}

#[test]
fn printing_them_calls_nothing_of_the_programs() {
    let code = "let calls = 0;
        const get = () => void calls++;
        const all = [new URL('a:b?c=d'), new TextDecoder(), new TextEncoder(), new URLSearchParams()];
        Array.prototype.push = function () { Object.defineProperty(this, 0, { get }); };
        all[3].append('a', 'b');
        for (const key of ['href', 'searchParams', 'encoding', 'fields', 'pairs', 'class'])
            for (const owner of [URL, TextDecoder, Object])
                Object.defineProperty(owner.prototype, key, { get });
        Array.prototype[Symbol.iterator] = get;
        all |> console.log(#);
        calls";
    assert_eq!(value(code), "0");
}

#[test]
fn a_program_may_take_their_names_and_those_that_they_use() {
    assert_eq!(value("const URL = 1; var TextEncoder = 2; URL + TextEncoder"), "3");
    assert_eq!(
        value("function Map() {} const Symbol = 1; structuredClone(new URL('a:b').href)"),
        "'a:b'"
    );
    assert_eq!(value("Object.freeze(globalThis); URL === URL"), "true");
}

#[test]
fn a_value_that_cannot_be_cloned_is_named_at_its_stage() {
    let stderr = pipe_lsp(&["eval", "new WeakMap() |> structuredClone(#)"]).run().exits(1).stderr;
    assert!(stderr.contains("[DataCloneError]: #<WeakMap> could not be cloned."), "{stderr}");
    assert!(stderr.contains(":1:18"), "{stderr}");
}
