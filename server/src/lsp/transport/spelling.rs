//! Gives URIs back as the client spelled them.
//!
//! lsp-types normalises a URI as it reads it (`file:/é` becomes `file:///%C3%A9`), and a client
//! that compares strings would not know its own document.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard},
};

use serde::Serialize;
use serde_json::Value;
use tower_lsp::{jsonrpc::Request, lsp_types::Url};

use crate::sync::lock;

/// From the normal spelling to the client's, where they differ.
#[derive(Clone, Default)]
pub struct Spellings(Arc<Mutex<HashMap<String, String>>>);

impl Spellings {
    pub fn learn(&self, request: &Request) {
        if request.method() == "textDocument/didOpen"
            && let Some(spelled) = request.params().and_then(|p| p["textDocument"]["uri"].as_str())
            && let Ok(normal) = Url::parse(spelled)
        {
            if normal.as_str() == spelled {
                self.lock().remove(spelled);
            } else {
                self.lock().insert(normal.into(), spelled.into());
            }
        }
    }

    pub fn write(&self, message: impl Serialize) -> serde_json::Result<String> {
        let spellings = self.lock();
        if spellings.is_empty() {
            return serde_json::to_string(&message);
        }
        let mut message = serde_json::to_value(message)?;
        respell(&mut message, &spellings);
        serde_json::to_string(&message)
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<String, String>> {
        lock(&self.0)
    }
}

fn respell(value: &mut Value, spellings: &HashMap<String, String>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| respell(item, spellings)),
        Value::Object(fields) => {
            if let Some(Value::String(uri)) = fields.get_mut("uri")
                && let Some(spelled) = spellings.get(uri)
            {
                uri.clone_from(spelled);
            }
            if let Some(Value::Object(by_uri)) = fields.get_mut("changes") {
                let spelled = |(uri, edits)| (spellings.get(&uri).cloned().unwrap_or(uri), edits);
                *by_uri = std::mem::take(by_uri).into_iter().map(spelled).collect();
            }
            fields.values_mut().for_each(|field| respell(field, spellings));
        }
        _ => {}
    }
}
