//! Node ends with its request and with the server, even if the program never yields.

use std::{
    io::Read,
    net::{TcpListener, TcpStream},
    time::Duration,
};

use serde_json::json;

use crate::editor::Editor;

/// Returns the request's id, and a connection that only the program's end closes.
fn spin(editor: &mut Editor) -> (u64, TcpStream) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let text = format!(
        "import net from 'node:net'; net.connect({port}, '127.0.0.1', () => {{ for (;;); }});"
    );
    let uri = editor.open("a.pipe", &text);
    let params = json!({"command": "pipe.evaluate", "arguments": [{"uri": uri}]});
    let id = editor.client.send_request("workspace/executeCommand", params);
    let (connection, _) = listener.accept().unwrap();
    // Only so that a failure does not hang.
    connection.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    (id, connection)
}

#[test]
fn cancelling_kills_node() {
    let mut editor = Editor::start(json!({}));
    let (id, mut connection) = spin(&mut editor);
    editor.client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(editor.client.response(id).unwrap_err()["code"], -32800);
    assert_eq!(connection.read(&mut [0]).unwrap(), 0);
}

#[test]
fn node_does_not_outlive_the_server() {
    let mut editor = Editor::start(json!({}));
    let (_, mut connection) = spin(&mut editor);
    drop(editor.client);
    assert_eq!(connection.read(&mut [0]).unwrap(), 0);
}
