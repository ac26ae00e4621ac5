use std::{
    collections::VecDeque,
    io::{BufRead, BufReader, Write},
    process::{Child, ChildStdin, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::Duration,
};

use serde_json::{Value, json};

use super::{command::Command, pipe_lsp, position};

/// Turns a hang into a failure. No test depends on how long anything takes.
const PATIENCE: Duration = Duration::from_secs(120);

/// An editor's end of `pipe-lsp --stdio`.
pub struct Client {
    /// What the server offered in reply to `initialize`.
    pub capabilities: Value,
    server: Child,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
    /// Messages that arrived while another was awaited.
    unread: VecDeque<Value>,
    last_id: u64,
}

impl Client {
    /// An initialised server, with a client that declares no capability.
    pub fn start() -> Self {
        // What happens to be on `PATH` must not change an answer.
        Self::start_with(json!({"initializationOptions": {"types.enable": false}}))
    }

    /// As `start`, with these parameters for `initialize`.
    pub fn start_with(params: Value) -> Self {
        Self::spawn().initialise(params)
    }

    pub fn initialise(mut self, mut params: Value) -> Self {
        if params["capabilities"].is_null() {
            let literals = json!({"codeActionKind": {"valueSet": []}});
            let offsets = json!({"parameterInformation": {"labelOffsetSupport": true}});
            params["capabilities"] = json!({"textDocument": {
                "codeAction": {"codeActionLiteralSupport": literals},
                "signatureHelp": {"signatureInformation": offsets},
            }});
        }
        self.capabilities = self.request("initialize", params).unwrap()["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    /// A server that has been told nothing yet.
    pub fn spawn() -> Self {
        Self::spawn_from(pipe_lsp(&["--stdio"]))
    }

    pub fn spawn_from(mut command: Command) -> Self {
        let mut server = command.process.stderr(Stdio::inherit()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            while let Some(message) = read_message(&mut output)
                && sender.send(message).is_ok()
            {}
        });
        let input = server.stdin.take();
        let (capabilities, unread, last_id) = Default::default();
        Self { capabilities, server, input, messages, unread, last_id }
    }

    pub fn process_id(&self) -> u32 {
        self.server.id()
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    /// Sends any bytes as the body of one frame.
    pub fn send_body(&mut self, body: impl AsRef<[u8]>) {
        let header = format!("Content-Length: {}\r\n\r\n", body.as_ref().len());
        self.send_bytes(&[header.as_bytes(), body.as_ref()].concat());
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.send_body(message.to_string());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Sends a request without waiting, and returns its id for `response`.
    pub fn send_request(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    /// The result, or the error object.
    #[track_caller]
    pub fn response(&mut self, id: impl Into<Value>) -> Result<Value, Value> {
        let id = id.into();
        let mut reply = self.wait_for(|message| message["method"].is_null() && message["id"] == id);
        if reply["error"].is_null() {
            Ok(reply["result"].take())
        } else {
            Err(reply["error"].take())
        }
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.send_request(method, params);
        self.response(id)
    }

    /// Answers a request that the server made.
    pub fn answer(&mut self, request: &Value, result: Value) {
        self.send(json!({"id": request["id"], "result": result}));
    }

    /// Takes the earliest message that `wanted` accepts, and keeps the others for later.
    #[track_caller]
    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&wanted) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            match self.messages.recv_timeout(PATIENCE) {
                Ok(message) if wanted(&message) => return message,
                Ok(message) => self.unread.push_back(message),
                Err(error) => panic!("{error}; unread messages: {:?}", self.unread),
            }
        }
    }

    /// The server's next request or notification of this method.
    #[track_caller]
    pub fn receive(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)
    }

    /// Opens a document of the language `pipe`, at version 1.
    pub fn open(&mut self, uri: &str, text: &str) {
        self.open_as(uri, "pipe", text);
    }

    pub fn open_as(&mut self, uri: &str, language: &str, text: &str) {
        let document = json!({"uri": uri, "languageId": language, "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Replaces a range, or the whole text for `null`.
    pub fn edit(&mut self, uri: &str, version: i32, range: Value, text: &str) {
        self.change(uri, version, json!([{"range": range, "text": text}]));
    }

    pub fn change(&mut self, uri: &str, version: i32, changes: Value) {
        let document = json!({"uri": uri, "version": version});
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }

    /// The diagnostics pushed for this version of a document.
    #[track_caller]
    pub fn diagnostics(&mut self, uri: &str, version: impl Into<Value>) -> Value {
        let version = version.into();
        let mut published = self.wait_for(|message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && message["params"]["version"] == version
        });
        published["params"]["diagnostics"].take()
    }

    #[track_caller]
    pub fn hover(&mut self, uri: &str, line: usize, character: usize) -> Value {
        let params = json!({"textDocument": {"uri": uri}, "position": position(line, character)});
        self.request("textDocument/hover", params).unwrap()
    }

    #[track_caller]
    pub fn command(&mut self, name: &str, argument: Value) -> Result<Value, Value> {
        self.request("workspace/executeCommand", json!({"command": name, "arguments": [argument]}))
    }

    /// Closes the server's input, as an editor that crashed would.
    pub fn hang_up(&mut self) {
        self.input = None;
    }

    /// Waits for the server to end. Returns its exit status and every message still unread.
    #[track_caller]
    pub fn wait_for_exit(mut self) -> (i32, Vec<Value>) {
        loop {
            match self.messages.recv_timeout(PATIENCE) {
                Ok(message) => self.unread.push_back(message),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => panic!("the server is still running"),
            }
        }
        (self.server.wait().unwrap().code().unwrap(), self.unread.drain(..).collect())
    }

    /// Ends the session properly, and returns every message still unread.
    #[track_caller]
    pub fn shut_down(mut self) -> Vec<Value> {
        assert_eq!(self.request("shutdown", Value::Null), Ok(Value::Null));
        self.notify("exit", Value::Null);
        let (status, unread) = self.wait_for_exit();
        assert_eq!(status, 0);
        unread
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// Strict, so that anything but the protocol on standard output fails the test.
fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let header = output.lines().next()?.unwrap();
    let length = header.strip_prefix("Content-Length: ").expect("a header").parse().unwrap();
    assert_eq!(output.lines().next()?.unwrap(), "");
    let mut body = vec![0; length];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
