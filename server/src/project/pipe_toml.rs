//! Reads `pipe.toml`.

use std::path::Path;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::{Overrides, ReadError, Unreadable, read_source};
use crate::{
    model::{Dialect, TopicToken},
    text::BYTE_ORDER_MARK,
};

/// Other keys are passed over, so that a file written for a later version still works.
#[derive(Deserialize)]
struct Keys {
    dialect: Option<Spanned<Value>>,
    topic: Option<Spanned<Value>>,
}

/// The error is a message for the user, with the file and the line.
pub fn read(path: &Path) -> Result<Overrides, String> {
    let at = |text: &str, offset: usize, message: &str| {
        let line = text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
        format!("{}:{line}: {message}", path.display())
    };
    let text = read_source(path).map_err(|error| match error {
        ReadError::Io(cause) => Unreadable { path: path.to_owned(), cause }.to_string(),
        ReadError::Refused { text, diagnostic } => {
            at(&text, diagnostic.span.start, &diagnostic.message)
        }
    })?;
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&text);
    let keys: Keys = toml::from_str(text)
        .map_err(|error| at(text, error.span().map_or(0, |it| it.start), error.message()))?;
    let refuse = |key: &str, value: &Spanned<Value>, allowed: [&str; 5]| {
        let allowed = allowed.map(|word| format!("\"{word}\"")).join(", ");
        at(text, value.span().start, &format!("`{key}` must be one of {allowed}"))
    };
    let dialect = keys.dialect.map(|value| {
        let dialect = value.get_ref().as_str().and_then(|name| Dialect::named(name, None));
        dialect.ok_or_else(|| refuse("dialect", &value, Dialect::NAMES))
    });
    let topic = keys.topic.map(|value| {
        let topic = value.get_ref().as_str().and_then(TopicToken::spelled);
        topic.ok_or_else(|| refuse("topic", &value, TopicToken::ALL.map(TopicToken::text)))
    });
    Ok(Overrides { dialect: dialect.transpose()?, topic: topic.transpose()? })
}
