//! `record` and `values` with the loader, and recorded values in the server.

use std::{
    fs,
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
    process::Command,
};

use serde_json::{Value, json};
use url::Url;

use crate::support::{Client, Project, command::Output, position, range, read};

const LOADER: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/packages/pipe-lsp-plugin/src/register.js");

const HALF: &str = "export class Maths {
  static half(n) {
    return n
      |> (# === 5 ? throw new RangeError('five') : # / 2)
      |> ({ half: # });
  }
}
";
const TEN_TIMES: &str = "import { Maths } from './half.pipe';\nfor (let n = 1; n <= 10; n++) try { Maths.half(n); } catch {}\n";

struct Recorded {
    project: Project,
    cache: Project,
}

impl Recorded {
    fn new(files: &[(&str, &str)]) -> Self {
        Self { project: Project::new(files), cache: Project::new(&[]) }
    }

    fn run(&self, arguments: &[&str]) -> Output {
        let command =
            self.project.pipe_lsp(arguments).env("PIPE_LSP", env!("CARGO_BIN_EXE_pipe-lsp"));
        command.env("XDG_CACHE_HOME", self.cache.root().to_str().unwrap()).run()
    }

    fn record(&self, main: &str) -> Output {
        self.project.write("main.pipe", main);
        self.run(&["record", "--", "node", "--import", LOADER, "main.pipe"])
    }

    /// With single spaces.
    fn values(&self, arguments: &[&str]) -> Vec<String> {
        let printed = self.run(&[&["values"], arguments].concat()).exits(0).stdout;
        printed.lines().map(|it| it.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
    }

    fn stored(&self) -> Vec<PathBuf> {
        let entries =
            fs::read_dir(self.cache.root().join("pipe-lsp/recordings")).into_iter().flatten();
        entries.map(|it| it.unwrap().path()).collect()
    }

    fn editor(&self, text: &str) -> (Client, String) {
        let server = self.project.pipe_lsp(&["--stdio"]);
        let server = server.env("XDG_CACHE_HOME", self.cache.root().to_str().unwrap());
        let params = json!({"capabilities": {"experimental": {"pipeValues": true}}, "initializationOptions": {"types.enable": false}});
        let mut client = Client::spawn_from(server).initialise(params);
        let uri = Url::from_file_path(self.project.root().join("half.pipe")).unwrap().to_string();
        client.open(&uri, text);
        (client, uri)
    }
}

fn hints(client: &mut Client, uri: &str) -> Vec<String> {
    let params = json!({"textDocument": {"uri": uri}, "range": range((0, 0), (99, 0))});
    let hints = client.request("textDocument/inlayHint", params).unwrap();
    let show = |it: &Value| format!("{} {}", it["position"]["line"], it["label"].as_str().unwrap());
    hints.as_array().unwrap().iter().map(show).collect()
}

#[test]
fn the_command_keeps_its_output_and_status_and_the_values_stay_private() {
    let recorded = Recorded::new(&[("half.pipe", HALF)]);
    let output = recorded
        .record(&format!("{TEN_TIMES}console.log('out'); console.error('err'); process.exit(7);"));
    assert_eq!((output.status, &*output.stdout, &*output.stderr), (7, "out\n", "err\n"));
    let expected = [
        "3:12 n → 10 (×10)",
        "4:10 (# === 5 ? throw new RangeError('five')… → 5 (×9)",
        "4:10 (# === 5 ? throw new RangeError('five')… ✗ RangeError: five",
        "5:10 ({ half: # }) → { half: 5 } (×9)",
    ];
    assert_eq!(recorded.values(&["half.pipe"]), expected);
    let runs =
        recorded.values(&["--runs", "half.pipe"]).into_iter().filter(|it| it.starts_with("Run"));
    assert_eq!(Vec::from_iter(runs), [1, 2, 3, 5, 8, 9, 10].map(|it| format!("Run {it} of 10")));

    let [file] = recorded.stored().try_into().unwrap();
    let mode = |path: &Path| path.metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!((mode(&file), mode(file.parent().unwrap())), (0o600, 0o700));
    assert_eq!(fs::read_dir(recorded.project.root()).unwrap().count(), 2);
    recorded.run(&["record", "--clear"]).exits(0);
    assert_eq!(recorded.stored(), [] as [PathBuf; 0]);
}

#[test]
fn workers_and_child_processes_add_up() {
    let recorded = Recorded::new(&[("half.pipe", HALF), ("part.pipe", TEN_TIMES)]);
    let main =
        "import { fork } from 'node:child_process'; import { Worker } from 'node:worker_threads';
        import './part.pipe'; fork('part.pipe'); new Worker('./part.pipe');";
    recorded.record(main).exits(0);
    assert_eq!(recorded.values(&["half.pipe"])[0], "3:12 n → 10 (×30)");
}

#[test]
fn runs_that_overlap_keep_their_stages_together_as_they_were() {
    let recorded = Recorded::new(&[]);
    let main = "const wait = (n) => new Promise((resolve) => setTimeout(resolve, 30 - 10 * n, n));
await Promise.all([1, 2].map(async (n) => [n] |> await wait(#.pop()) |> # * 10));";
    recorded.record(main).exits(0);
    let values = recorded.values(&["--runs", "main.pipe"]);
    let values: Vec<_> = values.iter().filter_map(|it| Some(it.split_once("→ ")?.1)).collect();
    assert_eq!(values, ["[ 1 ]", "1", "10", "[ 2 ]", "2", "20"]);
}

#[test]
fn ten_million_runs_leave_a_small_recording_and_call_no_getter() {
    let recorded = Recorded::new(&[]);
    let main = "const watched = { get no() { throw 1; }, proxy: new Proxy({}, { ownKeys() { process.exit(9); } }) };
for (let n = 1; n <= 1e7; n++) n |> [#, watched];";
    recorded.record(main).exits(0);
    let last = "2:37 [#, watched] → [ 10000000, { no: [Getter], proxy: [Proxy] } ] (×10000000) (copied later)";
    assert_eq!(recorded.values(&["main.pipe"])[1], last);
    assert!(recorded.stored()[0].metadata().unwrap().len() < 10_000);
}

#[test]
fn a_damaged_or_older_recording_is_ignored_with_one_message() {
    let recorded = Recorded::new(&[("half.pipe", HALF)]);
    recorded.record(TEN_TIMES).exits(0);
    let assert_ignored = |cause: &str| {
        let output = recorded.run(&["values", "half.pipe"]).exits(0);
        assert!(
            output.stdout.is_empty()
                && output.stderr.contains(cause)
                && output.stderr.lines().count() == 1,
            "{output:?}"
        );
        let (mut client, uri) = recorded.editor(&read(&recorded.project, "half.pipe"));
        assert_eq!([hints(&mut client, &uri), hints(&mut client, &uri)], [[""; 0]; 2]);
        assert!(
            client.receive("window/showMessage")["params"]["message"]
                .as_str()
                .unwrap()
                .contains(cause)
        );
        assert!(client.shut_down().iter().all(|it| it["method"] != "window/showMessage"));
    };
    recorded.project.write("half.pipe", HALF.replace("/ 2", "* 0.5"));
    assert_ignored("the file has changed");
    let file = &recorded.stored()[0];
    let stored = fs::read_to_string(file).unwrap();
    fs::write(file, stored.replace("recording 1", "recording 0")).unwrap();
    assert_ignored("another version");
    for damaged in
        [&stored[..stored.len() / 2], &stored.replace("\"pipeline\":0", "\"pipeline\":7")]
    {
        fs::write(file, damaged).unwrap();
        assert_ignored("damaged");
    }
}

#[test]
fn an_open_editor_shows_a_new_recording_and_steps_through_its_runs() {
    let recorded = Recorded::new(&[("half.pipe", HALF)]);
    let (mut client, uri) = recorded.editor(&format!("// unsaved\n{HALF}"));
    assert_eq!(hints(&mut client, &uri), [""; 0]);
    recorded.record(TEN_TIMES).exits(0);
    client.receive("pipe/valuesChanged");
    assert_eq!(
        hints(&mut client, &uri),
        ["3 → 10 ×10", "4 → 5 ×9", "4 ✗ RangeError: five", "5 → { half: 5 } ×9"]
    );

    let lenses =
        client.request("textDocument/codeLens", json!({"textDocument": {"uri": uri}})).unwrap();
    assert_eq!(lenses[2]["command"]["title"], "10 runs");
    let shown = client.request("workspace/executeCommand", lenses[3]["command"].clone());
    assert_eq!(shown, Ok(json!({"total": 10, "kept": 7, "shown": 1})));
    assert_eq!(hints(&mut client, &uri), ["3 → 1", "4 → 0.5", "5 → { half: 0.5 }"]);
    for _ in 0..3 {
        client
            .command("pipe.showRun", json!({"uri": uri, "position": position(5, 0), "step": 1}))
            .unwrap();
    }
    assert_eq!(hints(&mut client, &uri), ["3 → 5", "4 ✗ RangeError: five"]);
}

#[test]
fn a_failure_for_lack_of_node_offers_one_run_there() {
    let recorded = Recorded::new(&[]);
    let (mut client, uri) = recorded.editor("[{ a: 1 }]\n  |> [#, process.release.name];");
    let needs_node = |client: &mut Client| {
        client.command("pipe.evaluate", json!({"uri": uri})).unwrap()["error"]["needsNode"].take()
    };
    assert_eq!(needs_node(&mut client), true);
    let lenses =
        client.request("textDocument/codeLens", json!({"textDocument": {"uri": uri}})).unwrap();
    assert_eq!(
        (&lenses[1]["command"]["title"], &lenses[1]["range"]["start"]["line"]),
        (&json!("Run with Node"), &json!(1))
    );
    let result = client.request("workspace/executeCommand", lenses[1]["command"].clone()).unwrap();
    assert_eq!(result["value"], "[ [ { a: 1 } ], 'node' ]");
    let listed = client.command("pipe.values", json!({"uri": uri})).unwrap();
    assert_eq!(
        listed["pipelines"][0]["stages"][0]["children"][0]["children"],
        json!([{"name": "a", "text": "1"}])
    );
    assert_eq!(needs_node(&mut client), true);
}

#[test]
fn under_a_debugger_every_file_keeps_its_captures_names() {
    let look = "export const seen = () => 2 as two |> two + # |> look(#);
import { Session } from 'node:inspector';
function look() {
  const session = new Session();
  session.connect();
  session.post('Debugger.enable');
  session.on('Debugger.paused', ({ params }) => session.post('Debugger.evaluateOnCallFrame',
    { callFrameId: params.callFrames[1].callFrameId, expression: '`${two} ${topic}`' },
    (_, { result }) => console.log(result.value)));
  debugger;
}";
    let recorded = Recorded::new(&[
        ("look.pipe", look),
        ("main.pipe", "import { seen } from './look.pipe'; seen();"),
    ]);
    assert_eq!(recorded.run(&["run", "--debug", "main.pipe"]).exits(0).stdout, "2 4\n");
    let mut node = Command::new("node");
    node.args(["--import", LOADER, "main.pipe"]).current_dir(recorded.project.root());
    node.env("PIPE_LSP", env!("CARGO_BIN_EXE_pipe-lsp")).env("VSCODE_INSPECTOR_OPTIONS", "{}");
    assert_eq!(node.output().unwrap().stdout, b"2 4\n");
}

#[test]
fn a_recursive_pipeline_shows_the_run_that_ended_last() {
    let recorded = Recorded::new(&[]);
    recorded.record("const r = (n) => n |> (# && r(# - 1) + 1); r(20);").exits(0);
    assert_eq!(
        recorded.values(&["main.pipe"]),
        ["1:18 n → 20 (×21)", "1:23 (# && r(# - 1) + 1) → 20 (×21)"]
    );
}

#[test]
fn the_recorder_calls_nothing_of_the_programs_and_sees_into_built_in_classes() {
    let recorded = Recorded::new(&[]);
    let main = "import fs from 'node:fs';
const spied = Object.assign({ a: 1 }); Error.captureStackTrace(spied);
const failure = Object.assign(new Error('no', { cause: 1 }), { code: 'E' });
const values = [spied, failure, new Number(2), new URLSearchParams('a=1'), new DOMException('late', 'AbortError')];
Error.prepareStackTrace = Object.prototype.toJSON = fs.writeSync = fs.openSync = Math.max = () => process.reallyExit(9);
values |> #.length;";
    recorded.record(main).exits(0);
    let head = "6:1 values → [ { a: 1 }, [Error: no] { code: 'E', cause: 1 }, [Number: 2], URLSearchParams { 'a=1' }, [AbortError: late] ]";
    assert_eq!(recorded.values(&["main.pipe"])[0], head);
}

#[test]
fn sloppy_functions_keep_their_meaning() {
    let script = "function m() { function q() { return 1; } { function q() { return 2; } } return 0 |> # + q(); }\nconsole.log(m());";
    assert_eq!(
        Recorded::new(&[("a.cjs", script)]).record("import './a.cjs';").exits(0).stdout,
        "2\n"
    );
}

#[test]
fn a_change_to_an_imported_file_on_disk_outdates_values() {
    let text = "import { k } from './all.js';\nk\n  |> # + 1;\n";
    let recorded = Recorded::new(&[
        ("half.pipe", text),
        ("all.js", "export * from './k.js';"),
        ("k.js", "export const k = 1;"),
    ]);
    let (mut client, uri) = recorded.editor(text);
    client.command("pipe.evaluate", json!({"uri": uri})).unwrap();
    assert_eq!(hints(&mut client, &uri), ["1 → 1", "2 → 2"]);
    fs::remove_file(recorded.project.root().join("k.js")).unwrap();
    assert_eq!(hints(&mut client, &uri), ["1 → 1 (old)", "2 → 2 (old)"]);
}
