//! The traps that take a misbehaving handler, or tower-lsp's own loop, to show.

use futures::future;
use serde_json::{Value, json};
use tokio::io::AsyncWriteExt;
use tower_lsp::{Client, jsonrpc::Result, lsp_types::*};

use super::*;

const INITIALIZE: &str =
    r#"{"jsonrpc":"2.0","id":0,"method":"initialize","params":{"capabilities":{}}}"#;
const SHUTDOWN: &str = r#"{"jsonrpc":"2.0","id":"last","method":"shutdown"}"#;
const EXIT: &str = r#"{"jsonrpc":"2.0","method":"exit"}"#;

struct Careless(Client);

#[tower_lsp::async_trait]
impl LanguageServer for Careless {
    async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
        Ok(InitializeResult::default())
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let server = crate::lsp::session::server::Server::new(self.0.clone());
        match params.command.as_str() {
            "panic" => panic!("in the handler"),
            "panic in analysis" => server.analyse(|| panic!("in the analysis")).await,
            "ask" => self.0.workspace_folders().await.map(|_| None),
            _ => future::pending().await,
        }
    }
}

fn command(id: usize, name: &str) -> String {
    let params = json!({"command": name});
    json!({"jsonrpc": "2.0", "id": id, "method": "workspace/executeCommand", "params": params})
        .to_string()
}

/// Our loop, around the careless server.
struct Session {
    input: tokio::sync::mpsc::Sender<Vec<u8>>,
    output: mpsc::Receiver<String>,
}

impl Session {
    async fn start() -> Self {
        let (service, socket) = LspService::new(Careless);
        let (input, incoming) = tokio::sync::mpsc::channel(1);
        let (outgoing, output) = mpsc::channel();
        tokio::spawn(serve(service, socket, incoming, outgoing));
        let session = Self { input, output };
        session.exchange(INITIALIZE).await;
        session
    }

    async fn send(&self, body: &str) {
        self.input.send(body.into()).await.unwrap();
    }

    async fn exchange(&self, body: &str) -> Value {
        self.send(body).await;
        loop {
            match self.output.try_recv() {
                Err(mpsc::TryRecvError::Empty) => tokio::task::yield_now().await,
                received => return serde_json::from_str(&received.unwrap()).unwrap(),
            }
        }
    }

    async fn assert_still_serves(self) {
        let reply = self.exchange(SHUTDOWN).await;
        assert_eq!(reply, json!({"jsonrpc": "2.0", "id": "last", "result": null}));
    }
}

#[tokio::test]
async fn a_panic_fails_that_request_only() {
    let session = Session::start().await;
    for (id, name, cause) in [(1, "panic", "the handler"), (2, "panic in analysis", "the analysis")]
    {
        let error = session.exchange(&command(id, name)).await["error"].take();
        assert_eq!(error["code"], -32603);
        assert!(error["message"].as_str().unwrap().ends_with(cause), "{error}");
    }
    session.assert_still_serves().await;
}

#[tokio::test]
async fn the_client_may_answer_a_handler_that_was_cancelled() {
    let session = Session::start().await;
    let question = session.exchange(&command(1, "ask")).await;
    let cancel = r#"{"jsonrpc":"2.0","method":"$/cancelRequest","params":{"id":1}}"#;
    assert_eq!(session.exchange(cancel).await["error"]["code"], -32800);
    session
        .send(&json!({"jsonrpc": "2.0", "id": question["id"], "result": null}).to_string())
        .await;
    session.assert_still_serves().await;
}

#[tokio::test]
async fn waiting_handlers_hold_up_no_other() {
    let session = Session::start().await;
    for id in 1..200 {
        session.send(&command(id, "wait")).await;
    }
    session.assert_still_serves().await;
}

/// Gives tower-lsp's own loop each message in turn, and keeps its input open.
/// Returns whether the loop has ended, and what it wrote.
async fn stock_loop(bodies: &[&str]) -> (bool, String) {
    let (service, socket) = LspService::new(Careless);
    let (mut client, input) = tokio::io::duplex(1 << 16);
    let mut output = Vec::new();
    let mut server = Box::pin(tower_lsp::Server::new(input, &mut output, socket).serve(service));
    let mut ended = false;
    for body in bodies {
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let _ = client.write_all(frame.as_bytes()).await;
        // All of it is in memory, so a few polls get as far as any number would.
        for _ in 0..20 {
            ended = ended || futures::poll!(&mut server).is_ready();
            tokio::task::yield_now().await;
        }
    }
    drop(server);
    (ended, String::from_utf8(output).unwrap())
}

/// When this fails after an upgrade of tower-lsp, the matching guard can go.
#[tokio::test]
async fn the_stock_loop_has_the_traps_that_ours_avoids() {
    let answered = |output: &str| output.contains(r#""result":null,"id":"last""#);

    let (ended, output) = stock_loop(&[INITIALIZE, SHUTDOWN, EXIT]).await;
    assert!(answered(&output) && !ended, "it stays after `exit`");

    let (ended, output) = stock_loop(&[INITIALIZE, "{oops", SHUTDOWN]).await;
    assert!(ended && !answered(&output), "it ends at an undecodable message");

    let with_null = SHUTDOWN.replace('}', r#","params":null}"#);
    let (_, output) = stock_loop(&[INITIALIZE, &with_null]).await;
    assert!(output.contains("Unexpected params"), "it refuses `params: null`");

    let [a, b, c, d] = [1, 2, 3, 4].map(|id| command(id, "ask"));
    let (_, output) = stock_loop(&[INITIALIZE, &a, &b, &c, &d, SHUTDOWN]).await;
    assert!(!answered(&output), "four handlers that await the client stop all others");

    let cancel = r#"{"jsonrpc":"2.0","method":"$/cancelRequest","params":{"id":1}}"#;
    let late = [INITIALIZE, &a, cancel, r#"{"jsonrpc":"2.0","id":0,"result":null}"#];
    let outcome = AssertUnwindSafe(stock_loop(&late)).catch_unwind().await;
    assert!(outcome.is_err(), "it panics at the answer to a cancelled handler");
}
