//! Decodes a message, mending what clients send and tower-lsp would refuse.

use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use super::tolerance;

pub enum Message {
    /// A request or a notification.
    Request(Request),
    Response(Response),
    /// Holds the error to reply with.
    Undecodable(Response),
}

pub fn decode(mut body: Vec<u8>) -> Message {
    // To drop an edit for one bad character would leave the two sides with different texts.
    let parsed = serde_json::from_slice::<Value>(&body).or_else(|_| {
        mend_invalid_bytes(&mut body);
        mend_lone_surrogates(&mut body);
        serde_json::from_slice(&body)
    });
    let Ok(mut message) = parsed else {
        return Message::Undecodable(Response::from_error(Id::Null, Error::parse_error()));
    };
    let id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
    let decoded = if message["method"].is_string() {
        mend_params(&mut message);
        serde_json::from_value(message).ok().map(Message::Request)
    } else if message.get("result").or(message.get("error")).is_some() {
        serde_json::from_value(message).ok().map(Message::Response)
    } else {
        None
    };
    decoded.unwrap_or(Message::Undecodable(Response::from_error(id, Error::invalid_request())))
}

fn mend_params(message: &mut Value) {
    match message["method"].as_str() {
        // tower-lsp refuses even `null` and `{}` here, and insists on `{}` for `initialized`.
        Some("shutdown") => drop(message.as_object_mut().and_then(|all| all.remove("params"))),
        Some("initialized") => message["params"] = json!({}),
        // lsp-types looks for `workspace.diagnostics` under a name without the "s".
        Some("initialize") => {
            if let Some(Value::Object(workspace)) =
                message.pointer_mut("/params/capabilities/workspace")
                && let Some(diagnostics) = workspace.remove("diagnostics")
            {
                workspace.insert("diagnostic".into(), diagnostics);
            }
        }
        _ => {}
    }
    let method = message["method"].as_str().unwrap_or_default().to_owned();
    if let Some(params) = message.get_mut("params") {
        tolerance::mend(&method, params);
    }
}

/// One byte for one, so that the client's columns stay right.
fn mend_invalid_bytes(mut rest: &mut [u8]) {
    while let Err(error) = str::from_utf8(rest) {
        rest = &mut rest[error.valid_up_to()..];
        rest[0] = b'?';
    }
}

/// U+FFFD is as wide as a lone surrogate in both position encodings.
fn mend_lone_surrogates(body: &mut [u8]) {
    const ESCAPE: usize = r"\uD800".len();
    let mut at = 0;
    while at < body.len() {
        at += match (escaped_unit(body, at), escaped_unit(body, at + ESCAPE)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 2 * ESCAPE,
            (Some(0xD800..=0xDFFF), _) => {
                body[at..at + ESCAPE].copy_from_slice(br"\uFFFD");
                ESCAPE
            }
            _ if body[at] == b'\\' => 2,
            _ => 1,
        };
    }
}

fn escaped_unit(body: &[u8], at: usize) -> Option<u16> {
    let digits = body.get(at..)?.strip_prefix(br"\u")?.get(..4)?;
    u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}
