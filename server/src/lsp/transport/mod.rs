//! Carries messages between the client and tower-lsp's service.
//!
//! This takes the place of `tower_lsp::Server`, which ends at the first undecodable message or
//! panic, stays after `exit`, and stops reading while a few handlers wait.

pub mod client_process;
mod framing;
mod message;
mod spelling;
#[cfg(test)]
mod tests;
mod tolerance;

use std::{panic::AssertUnwindSafe, sync::mpsc, task::Poll};

use futures::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use tower_lsp::{
    ClientSocket, LanguageServer, LspService,
    jsonrpc::{Error, ErrorCode, Request, Response},
};
use tower_service::Service;

pub use framing::stdio;
use message::Message;
use spelling::Spellings;

/// The bodies of the client's messages.
type Incoming = tokio::sync::mpsc::Receiver<Vec<u8>>;

/// Returns whether the client asked for `shutdown` before the end.
pub async fn serve(
    mut service: LspService<impl LanguageServer>,
    socket: ClientSocket,
    mut incoming: Incoming,
    outgoing: mpsc::Sender<String>,
) -> bool {
    let outbox = Outbox { outgoing, spellings: Spellings::default() };
    let (mut to_client, mut from_client) = socket.split();
    let forwarder = outbox.clone();
    tokio::spawn(async move {
        while let Some(request) = to_client.next().await {
            forwarder.send(request);
        }
    });

    let mut shut_down = false;
    while let Some(body) = incoming.recv().await {
        match message::decode(body) {
            Message::Request(request) if request.method() == "exit" => break,
            Message::Request(request) => {
                shut_down |= request.method() == "shutdown";
                outbox.spellings.learn(&request);
                dispatch(&mut service, request, &outbox).await;
            }
            Message::Response(response) => {
                // tower-lsp panics here if whoever asked has stopped waiting.
                let _ = AssertUnwindSafe(from_client.send(response)).catch_unwind().await;
            }
            Message::Undecodable(reply) => outbox.send(reply),
        }
    }
    shut_down
}

/// Runs a handler up to its first `await` before the next message is read, so that edits apply in
/// order and a request sees exactly the edits sent before it. The rest runs concurrently.
async fn dispatch(
    service: &mut LspService<impl LanguageServer>,
    request: Request,
    outbox: &Outbox,
) {
    let id = request.id().cloned();
    let handler = AssertUnwindSafe(service.call(request)).catch_unwind();
    let outbox = outbox.clone();
    let mut task = Box::pin(async move {
        let outcome = handler.await;
        let Some(id) = id else { return };
        outbox.send(match outcome {
            Ok(Ok(Some(response))) => response,
            // tower-lsp leaves an unknown `$/` request unanswered.
            Ok(_) => Response::from_error(id, Error::method_not_found()),
            Err(panic) => Response::from_error(id, panicked(&*panic)),
        });
    });
    if futures::poll!(&mut task) == Poll::Pending {
        tokio::spawn(task);
    }
}

fn panicked(panic: &(dyn std::any::Any + Send)) -> Error {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    let cause = owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
    let message = format!("pipe-lsp has a bug, and could not answer: {cause}").into();
    Error { code: ErrorCode::InternalError, message, data: None }
}

#[derive(Clone)]
struct Outbox {
    outgoing: mpsc::Sender<String>,
    spellings: Spellings,
}

impl Outbox {
    fn send(&self, message: impl Serialize) {
        let message = self.spellings.write(message).expect("a message is JSON");
        // This fails only when the client has gone, which the reader finds out too.
        let _ = self.outgoing.send(message);
    }
}
