//! Leaves out of a message what lsp-types cannot read, so that the rest of it still counts.
//!
//! The protocol lets a newer client send values that a server does not know.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};
use tower_lsp::lsp_types::*;

/// Reads a value in its place in the message.
type Read<'a> = &'a dyn Fn(&Value) -> serde_json::Result<()>;

/// Edits and positions stay strict: without its `range`, a change would replace the whole text.
pub fn mend(method: &str, params: &mut Value) {
    let (part, read): (_, Read) = match method {
        "initialize" => ("", &read::<InitializeParams>),
        "workspace/didChangeWatchedFiles" => ("", &read::<DidChangeWatchedFilesParams>),
        "completionItem/resolve" => ("", &read::<CompletionItem>),
        "textDocument/completion" => ("/context", &read::<Option<CompletionContext>>),
        "textDocument/signatureHelp" => ("/context", &read::<Option<SignatureHelpContext>>),
        "textDocument/codeAction" => ("/context", &read::<CodeActionContext>),
        _ => return,
    };
    if params.is_object()
        && let Some(part) = params.pointer_mut(part)
        && read(part).is_err()
        && let Some(kept) = readable(part, read).or_else(|| readable(&json!({}), read))
    {
        *part = kept;
    }
}

fn read<T: DeserializeOwned>(value: &Value) -> serde_json::Result<()> {
    T::deserialize(value).map(drop)
}

/// As much of `value` as can be read. Each item and each field is tried by itself.
fn readable(value: &Value, read: Read) -> Option<Value> {
    match value {
        _ if read(value).is_ok() => Some(value.clone()),
        Value::Array(items) => {
            read(&json!([])).ok()?;
            Some(items.iter().filter_map(|it| readable(it, &|it| read(&json!([it])))).collect())
        }
        Value::Object(fields) => {
            let required = with_required(Map::new(), fields, read)?;
            let kept = fields.iter().filter_map(|(name, field)| {
                let read = |it: &Value| read(&with(&required, name, it).into());
                Some((name.clone(), readable(field, &read)?))
            });
            Some(required.clone().into_iter().chain(kept).collect())
        }
        _ => None,
    }
}

/// Adds each field that the object must have: an empty value, or else the one that was `sent`.
fn with_required(
    object: Map<String, Value>,
    sent: &Map<String, Value>,
    read: Read,
) -> Option<Map<String, Value>> {
    let Err(error) = read(&object.clone().into()) else { return Some(object) };
    // serde names the field only in its message.
    let message = error.to_string();
    let name = message.strip_prefix("missing field `")?.strip_suffix('`')?;
    (!object.contains_key(name)).then_some(())?;
    let empty = [json!({}), json!([]), json!(false), json!(0), json!("")];
    let mut values = empty.iter().chain(sent.get(name));
    values.find_map(|it| with_required(with(&object, name, it), sent, read))
}

fn with(object: &Map<String, Value>, name: &str, value: &Value) -> Map<String, Value> {
    let mut object = object.clone();
    object.insert(name.to_owned(), value.clone());
    object
}

#[cfg(test)]
mod tests;
