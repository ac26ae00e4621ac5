//! The embedded runtime gives Node's value, or says that it may not.

use expect_test::expect;
use serde_json::json;

use crate::support::{Client, Project, pipe_lsp};

/// New York's rules, spelled out so that no database of zones is needed.
const EASTERN: &str = "EST5EDT,M3.2.0,M11.1.0";

/// The warnings of a run that ends well, without the advice that each must end in.
#[track_caller]
fn warnings(files: &[(&str, &str)]) -> String {
    let project = Project::new(files);
    let run = project.pipe_lsp(&["run", files[0].0]).env("LC_ALL", "C").env("TZ", EASTERN);
    let stderr = run.run().exits(0).stderr;
    let lines = stderr.lines().map(|line| line.split_once(" For Node, use `run --runtime node`"));
    lines.map(|parts| format!("{}\n", parts.expect(&stderr).0)).collect()
}

#[test]
#[cfg(unix)]
fn locales_dates_and_sorting_give_nodes_values() {
    let run = pipe_lsp(&["run", "-"]).env("LC_ALL", "en_US.UTF-8").env("TZ", EASTERN);
    let output = run.stdin(include_str!("evaluation/like_node.mjs")).run().exits(0);
    assert_eq!(output.stdout, include_str!("evaluation/like_node.txt"));
    assert_eq!(output.stderr, "");
}

#[test]
#[cfg(unix)]
fn each_doubtful_call_warns_once_at_its_place() {
    let main = "import { shout } from './lib.pipe';
for (const n of [1, 2, 3]) n |> #.toLocaleString('de') |> shout;
const [a, b] = ['я', 'ю'];
a.localeCompare(b) && b.localeCompare(a, 'sv') && 'a'.localeCompare('b', 'en', { caseFirst: 'upper' });
new Date(0)
  .toLocaleDateString('en-US', {
    month: String('long'),
  });
[1n].toLocaleString('fr');
new Date(0).toString(), new Date('week 1');
Array.from({ length: 99 }, (_, n) => n).sort((a, b) => a > b);
Error.stackTraceLimit = 0;
Error.prepareStackTrace = () => 'mine';
(1).toLocaleString('en', { notation: 'compact' });";
    let library = "export const shout = (text) =>\n  text.toLocaleUpperCase('tr');";
    expect![[r#"
        warning: a.pipe:2:35: `toLocaleString` may give another text than Node's in this locale.
        warning: lib.pipe:2:8: Node may change case differently in this locale.
        warning: a.pipe:4:3: `localeCompare` may give another order than Node's with these characters.
        warning: a.pipe:4:25: `localeCompare` may give another order than Node's in this locale.
        warning: a.pipe:4:55: `localeCompare` may give another order than Node's with these options.
        warning: a.pipe:6:4: `toLocaleDateString` may give another text than Node's with these options.
        warning: a.pipe:9:6: `toLocaleString` may give another text than Node's in this locale.
        warning: a.pipe:10:13: Node adds the name of the time zone to a date's text.
        warning: a.pipe:10:29: Node may read a date in this form differently.
        warning: a.pipe:11:41: This comparator contradicts itself, so Node may give another order.
        warning: a.pipe:14:5: `toLocaleString` may give another text than Node's with these options.
    "#]].assert_eq(&warnings(&[("a.pipe", main), ("lib.pipe", library)]));
}

#[test]
fn the_environments_locale_counts() {
    let output = pipe_lsp(&["eval", "1234.5.toLocaleString()"]).env("LC_ALL", "de_DE.UTF-8").run();
    assert!(output.exits(0).stderr.starts_with("warning: <input>:1:8: `toLocaleString`"));
}

#[test]
#[cfg(unix)]
fn a_date_in_utc_has_its_whole_text() {
    let output = pipe_lsp(&["eval", "`${new Date(0)}`"]).env("TZ", "UTC").run().exits(0);
    assert_eq!(output.stdout, "'Thu Jan 01 1970 00:00:00 GMT+0000 (Coordinated Universal Time)'\n");
    assert_eq!(output.stderr, "");
}

#[test]
fn a_global_of_node_is_explained_once() {
    for name in ["process", "Buffer", "fetch", "setImmediate", "Intl"] {
        let stderr = pipe_lsp(&["eval", &format!("1;\n  {name}.x")]).run().exits(1).stderr;
        assert!(stderr.contains(&format!("has no `{name}`")), "{stderr}");
        assert!(stderr.contains("<eval>:2:3"), "{stderr}");
        assert_eq!(stderr.matches("--runtime node").count(), 1, "{stderr}");
    }
    assert!(!pipe_lsp(&["eval", "window"]).run().exits(1).stderr.contains("--runtime node"));
}

#[test]
fn what_only_node_has_warns_where_nothing_is_thrown() {
    let code = "try { new Blob([]); } catch {}
const home = globalThis.process?.env.HOME;
/(a)/.test('a') && RegExp.$1;
setTimeout(() => {}).unref?.();";
    expect![[r#"
        warning: a.pipe:1:11: The embedded runtime has no `Blob`.
        warning: a.pipe:2:25: The embedded runtime has no `process`.
        warning: a.pipe:3:27: The embedded runtime has no `RegExp.$1`.
        warning: a.pipe:4:22: The embedded runtime has no `timeout.unref`.
    "#]]
    .assert_eq(&warnings(&[("a.pipe", code)]));
}

#[test]
fn testing_for_a_global_or_supplying_it_is_silent() {
    let code = "globalThis.setImmediate ??= (value) => value;
        [typeof process, typeof (Buffer), typeof globalThis.Blob, 'fetch' in globalThis,
            typeof Intl === 'object' && Intl.Collator, setImmediate(1)].join()";
    let output = pipe_lsp(&["eval", code]).run().exits(0);
    assert_eq!(output.stdout, "'undefined,undefined,undefined,false,false,1'\n");
    assert_eq!(output.stderr, "");
}

#[test]
fn the_editor_finds_a_warning_in_the_console() {
    let mut client = Client::start();
    client.open("untitled:a", "1 |> #.toLocaleString('de')");
    let result = client.command("pipe.evaluate", json!({"uri": "untitled:a"})).unwrap();
    assert_eq!((&result["value"], &result["error"]), (&json!("'1'"), &json!(null)));
    let [warning] = &result["console"].as_array().unwrap()[..] else { panic!("{result}") };
    let warning = warning.as_str().unwrap();
    assert!(warning.contains(":1:8: ") && warning.contains("--runtime node"), "{warning}");
}

#[test]
#[cfg(unix)]
fn import_meta_names_each_file() {
    let show = "const { url, filename, dirname, main, resolve } = import.meta;
        console.log(url, filename, dirname, main, resolve('../x.js'));";
    let main = format!("import './lib/a b.js'; {show}");
    let project = Project::new(&[("lib/a b.js", show), ("main.pipe", &main)]);
    let root = project.root().canonicalize().unwrap();
    let stdout = project.pipe_lsp(&["run", "main.pipe"]).run().exits(0).stdout;
    let stdout = stdout.replace(root.to_str().unwrap(), "/root");
    let lines: Vec<_> = stdout.lines().collect();
    assert_eq!(
        lines[0],
        "file:///root/lib/a%20b.js /root/lib/a b.js /root/lib false file:///root/x.js"
    );
    assert!(lines[1].starts_with("file:///root/main.pipe /root/main.pipe /root true "), "{stdout}");
}
