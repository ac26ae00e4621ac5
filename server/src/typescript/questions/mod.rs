//! The questions that TypeScript is asked about one document, with the answers mapped back.

mod actions;
mod calls;
mod checking;
mod completion;
mod formatting;
mod hover;
mod navigation;
mod rename;

use std::{cell::RefCell, sync::Arc};

pub use calls::Direction;
pub use checking::may_be_checked;
pub use completion::needs_import;
pub use navigation::{Place, Target};
pub use rename::FileEdits;
use serde_json::{Value, json};

use super::{
    connection::{Connection, Pending},
    documents::{Open, Shadows},
    search::Mentions,
    shadow::Shadow,
};
use crate::{
    model::TopicToken,
    syntax::{Kind, Node},
    text::Encoding,
};

/// Anything that is held only to be dropped.
pub trait Guard {}
impl<T> Guard for T {}

/// What TypeScript has been shown.
pub struct Context {
    pub shadows: Arc<Shadows>,
    /// Those of the word that is searched for, if any is.
    pub mentions: Mentions,
    /// Whether the document belongs to a `tsconfig.json`.
    pub has_config: bool,
    pub encoding: Encoding,
}

pub struct Question<'g> {
    connection: Connection,
    context: Context,
    shadow: Arc<Shadow>,
    uri: String,
    /// Keeps other callers from changing the documents until the first request is on its way.
    turn: RefCell<Option<Box<dyn Guard + 'g>>>,
}

impl<'g> Question<'g> {
    pub(super) fn new(
        connection: Connection,
        context: Context,
        about: &Open,
        turn: Box<dyn Guard + 'g>,
    ) -> Option<Self> {
        let uri = about.shown_uri();
        let shadow = context.shadows.get(&uri)?.clone();
        Some(Self { connection, context, shadow, uri, turn: Some(turn).into() })
    }

    /// Sends requests about another text of the document, which TypeScript has only meanwhile.
    fn send_about<T>(&self, text: &str, send: impl FnOnce() -> T) -> Option<T> {
        self.turn.borrow().as_ref()?;
        if text == self.shadow.text {
            return Some(send());
        }
        self.connection.show(&self.uri, None, text);
        let pending = send();
        self.connection.show(&self.uri, None, &self.shadow.text);
        Some(pending)
    }

    fn send(&self, method: &str, mut params: Value) -> Pending {
        if params.get("textDocument").is_none() {
            params["textDocument"] = json!({"uri": self.uri});
        }
        self.connection.request(&format!("textDocument/{method}"), params)
    }

    fn wait(&self, pending: Pending) -> Option<Value> {
        self.turn.take();
        pending.wait()
    }

    fn request(&self, method: &str, params: Value) -> Option<Value> {
        self.wait(self.send(method, params))
    }

    fn topic(&self) -> &'static str {
        self.shadow.analysis().model().options.dialect.topic().unwrap_or(TopicToken::Hash).text()
    }

    /// The word at a cursor, and where TypeScript has it.
    fn word_at(&self, offset: usize) -> Option<(Node<'_>, Value)> {
        let mut tokens =
            self.shadow.analysis().model().tree.tokens_at(offset).filter(|it| !it.is(Kind::Token));
        tokens.find_map(|token| Some((token, self.shadow.of_token(token)?)))
    }
}
