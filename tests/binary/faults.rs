//! Bugs in the server, and editors that die.

use serde_json::{Value, json};

use crate::support::{Client, Project, pipe_lsp, places, position, range};

const PANIC_ON: &str = "PIPE_LSP_PANIC_ON";

#[test]
fn a_panic_fails_its_request_only() {
    let command = pipe_lsp(&["--stdio"]).env(PANIC_ON, "boom");
    let settings = json!({"initializationOptions": {"types.enable": false}});
    let mut client = Client::spawn_from(command).initialise(settings);
    client.open("untitled:a", "1 |> f()");
    client.open("untitled:b", "1 |> f");
    assert_eq!(places(&client.diagnostics("untitled:a", 1)), ["topic-missing 0:5-0:8"]);

    client.edit("untitled:a", 2, range((0, 0), (0, 1)), "boom");
    assert_eq!(client.diagnostics("untitled:a", 2), json!([]));
    let at = json!({"textDocument": {"uri": "untitled:a"}, "position": position(0, 5)});
    // More than there are threads to analyse on.
    for method in ["hover", "completion", "documentSymbol", "diagnostic"].repeat(3) {
        let error = client.request(&format!("textDocument/{method}"), at.clone()).unwrap_err();
        assert_eq!(error["code"], -32603, "{method}");
        assert!(client.hover("untitled:b", 0, 2).is_object());
    }
    client.edit("untitled:a", 3, range((0, 0), (0, 4)), "22");
    assert_eq!(places(&client.diagnostics("untitled:a", 3)), ["topic-missing 0:6-0:9"]);
    client.shut_down();
}

#[test]
fn a_panic_in_one_file_spares_the_others() {
    let project = Project::new(&[("a.pipe", "boom"), ("b.pipe", "1 |> f()")]);
    let check = project.pipe_lsp(&["check", "--format", "json"]).env(PANIC_ON, "boom");
    let output = check.run().exits(2);
    assert!(output.stderr.contains("a bug in pipe-lsp stopped the work on a.pipe"), "{output:?}");
    assert_eq!(output.json()[0]["path"], "b.pipe");
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_editors_process_though_the_input_stays_open() {
    let mut editor = pipe_lsp(&["--stdio"]).process.spawn().unwrap();
    let mut client = Client::start_with(json!({"processId": editor.id()}));
    assert_eq!(client.hover("untitled:a", 0, 0), Value::Null);
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.wait_for_exit().0, 1);

    // A process that was never to be seen may be outside our container.
    let mut client = Client::start_with(json!({"processId": editor.id()}));
    assert_eq!(client.hover("untitled:a", 0, 0), Value::Null);
    client.shut_down();
}

/// Only Linux lists processes as files.
#[cfg(target_os = "linux")]
mod children {
    use std::{fs, thread, time::Duration};

    use super::*;

    /// The parent of a process that is running. An orphan stays a zombie where nothing reaps it.
    fn parent_of(process: u32) -> Option<u32> {
        let stat = fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
        let mut fields = stat.rsplit_once(") ")?.1.split(' ');
        fields.next().filter(|&state| state != "Z").and(fields.next())?.parse().ok()
    }

    fn until<T>(found: impl Fn() -> Option<T>) -> T {
        let mut tries = (0..12_000).map(|_| thread::sleep(Duration::from_millis(10)));
        tries.find_map(|()| found()).expect("it never came about")
    }

    #[test]
    fn no_evaluation_outlives_its_request_or_the_server() {
        let endings: [fn(Client, u64) -> Option<Client>; 4] = [
            |mut client, id| {
                client.notify("$/cancelRequest", json!({"id": id}));
                Some(client)
            },
            |mut client, _| {
                client.notify("exit", Value::Null);
                Some(client)
            },
            |mut client, _| {
                client.hang_up();
                Some(client)
            },
            // Dropping the client kills the server.
            |_, _| None,
        ];
        for end in endings {
            let settings = json!({"types.enable": false, "evaluate.timeoutMs": 1_000_000});
            let mut client = Client::start_with(json!({"initializationOptions": settings}));
            client.open("untitled:a", "for (;;);");
            let params = json!({"command": "pipe.evaluate", "arguments": [{"uri": "untitled:a"}]});
            let id = client.send_request("workspace/executeCommand", params);
            let child = until(|| {
                let names = fs::read_dir("/proc").unwrap().flatten().map(|it| it.file_name());
                let mut processes = names.filter_map(|it| it.to_str()?.parse().ok());
                processes.find(|&it| parent_of(it) == Some(client.process_id()))
            });
            let _kept = end(client, id);
            until(|| parent_of(child).is_none().then_some(()));
        }
    }
}
