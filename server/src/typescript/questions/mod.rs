//! The questions that TypeScript is asked about one document, with the answers mapped back.

mod checking;
mod completion;

pub use checking::may_be_checked;
pub use completion::needs_import;

use std::{cell::RefCell, sync::Arc};

use serde_json::{Value, json};
use url::Url;

use super::{
    connection::{Connection, Pending},
    documents::{Open, Shadows},
    scrub,
    shadow::Shadow,
};
use crate::{
    analysis::Analysis,
    lower::GENERATED,
    model::{Meaning, StageId, TopicToken},
    syntax::{Kind, Node},
    text::{Edit, Encoding, Span},
};

/// Anything that is held only to be dropped.
pub trait Guard {}
impl<T> Guard for T {}

pub struct Question<'g> {
    pub(super) connection: Connection,
    pub(super) encoding: Encoding,
    shadows: Arc<Shadows>,
    pub(super) shadow: Arc<Shadow>,
    uri: String,
    /// Keeps other callers from changing the documents until the first request is on its way.
    turn: RefCell<Option<Box<dyn Guard + 'g>>>,
}

/// A range in a file of the user's.
pub struct Place {
    pub uri: String,
    /// As LSP has it.
    pub range: Value,
    /// For a file with a shadow, its text and the range in bytes.
    pub source: Option<(Arc<Analysis>, Span)>,
}

impl<'g> Question<'g> {
    pub(super) fn new(
        connection: Connection,
        shadows: Arc<Shadows>,
        about: &Open,
        encoding: Encoding,
        turn: Box<dyn Guard + 'g>,
    ) -> Option<Self> {
        let uri = about.shown_uri();
        Some(Self {
            connection,
            encoding,
            shadow: shadows.get(&uri)?.clone(),
            shadows,
            uri,
            turn: Some(turn).into(),
        })
    }

    fn send(&self, method: &str, mut params: Value) -> Pending {
        if params.get("textDocument").is_none() {
            params["textDocument"] = json!({"uri": self.uri});
        }
        self.connection.request(&format!("textDocument/{method}"), params)
    }

    pub(super) fn wait(&self, pending: Pending) -> Option<Value> {
        self.turn.take();
        pending.wait()
    }

    pub(super) fn request(&self, method: &str, params: Value) -> Option<Value> {
        self.wait(self.send(method, params))
    }

    pub(super) fn topic(&self) -> &'static str {
        self.shadow.analysis().model().options.dialect.topic().unwrap_or(TopicToken::Hash).text()
    }

    /// The word at a cursor, and where TypeScript has it.
    fn word_at(&self, offset: usize) -> Option<(Node<'_>, Value)> {
        let mut tokens =
            self.shadow.analysis().model().tree.tokens_at(offset).filter(|it| !it.is(Kind::Token));
        tokens.find_map(|token| Some((token, self.shadow.of_token(token)?)))
    }

    /// Hovers at each position in the shadow with probes, which TypeScript has only meanwhile.
    fn probe(&self, positions: Vec<Option<Value>>) -> Vec<Option<Pending>> {
        let is_needed = positions.iter().any(Option::is_some);
        if !is_needed || self.turn.borrow().is_none() {
            return positions.iter().map(|_| None).collect();
        }
        self.connection.show(&self.uri, None, &self.shadow.with_probes().text);
        let hover = |position| self.send("hover", json!({"position": position}));
        let pending = positions.into_iter().map(|it| it.map(hover)).collect();
        self.connection.show(&self.uri, None, &self.shadow.text);
        pending
    }

    fn hover_text(&self, pending: Pending) -> Option<String> {
        let answer = self.wait(pending)?;
        let markdown = answer["contents"]["value"].as_str().filter(|it| !it.is_empty())?;
        Some(scrub::text(markdown, self.topic()))
    }

    /// Markdown, and the word that it is about.
    pub fn hover(&self, offset: usize) -> Option<(Span, String)> {
        let model = self.shadow.analysis().model();
        let role_of = |token: Node| match model.meaning(token) {
            Some(Meaning::Topic { .. }) => Some("topic"),
            Some(Meaning::Capture { .. }) => Some("capture"),
            _ => token.is_in_capture_clause().then_some("capture"),
        };
        let mut tokens = model.tree.tokens_at(offset).filter(|it| !it.is(Kind::Token));
        let token =
            tokens.find(|&it| role_of(it).is_some() || self.shadow.of_token(it).is_some())?;
        if let Some(role) = role_of(token) {
            let pending = self.probe(vec![self.shadow.with_probes().of_value(token)]).pop()??;
            let code =
                format!("({role}) {}: {}", token.text(), type_in(&self.hover_text(pending)?)?);
            return Some((token.span(), crate::ide::markdown::block("typescript", &code)));
        }
        // A composite is a function only in the shadow.
        if token.parent_kind() == Kind::Composite || token.parent_kind() == Kind::CompositeParameter
        {
            return None;
        }
        let pending = self.send("hover", json!({"position": self.shadow.of_token(token)?}));
        Some((token.span(), self.hover_text(pending)?))
    }

    /// The type of each stage's value, where TypeScript knows one.
    pub fn stage_types(&self, stages: &[StageId]) -> Vec<Option<String>> {
        let pending =
            self.probe(stages.iter().map(|&it| self.shadow.with_probes().of_stage(it)).collect());
        let type_of = |pending: Option<Pending>| {
            type_in(&self.hover_text(pending?)?).filter(|it| it != "any")
        };
        pending.into_iter().map(type_of).collect()
    }

    /// LSP's `SignatureHelp`.
    pub fn signature_help(&self, offset: usize) -> Option<Value> {
        let tree = &self.shadow.analysis().model().tree;
        // Elsewhere the call would be one of ours.
        let mut around = tree.token_before(offset)?.ancestors();
        around.find(|it| {
            it.is(Kind::Arguments) && (offset < it.span().end || it.is_broken())
                || it.is(Kind::Error)
        })?;
        let mut help =
            self.request("signatureHelp", json!({"position": self.shadow.in_arguments(offset)?}))?;
        scrub::all(&mut help, self.topic());
        Some(help).filter(|it| it["signatures"].as_array().is_some_and(|it| !it.is_empty()))
    }

    pub fn definition(&self, offset: usize) -> Option<Vec<Place>> {
        Some(
            self.places(&self.request("definition", json!({"position": self.word_at(offset)?.1}))?),
        )
    }

    pub fn references(&self, offset: usize, with_declarations: bool) -> Option<Vec<Place>> {
        let params = json!({"position": self.word_at(offset)?.1, "context": {"includeDeclaration": with_declarations}});
        Some(self.places(&self.request("references", params)?))
    }

    /// The word at the cursor, if TypeScript can rename it.
    pub fn prepare_rename(&self, offset: usize) -> Option<Span> {
        let (token, position) = self.word_at(offset)?;
        (!self.request("prepareRename", json!({"position": position}))?.is_null())
            .then(|| token.span())
    }

    /// Each place with its new text. With `at_definition`, an imported name is renamed in the file
    /// that exports it, where TypeScript would give it an alias.
    pub fn rename(
        &self,
        offset: usize,
        new: &str,
        at_definition: bool,
    ) -> Option<Vec<(Place, String)>> {
        let (token, position) = self.word_at(offset)?;
        let mut params = json!({"position": position, "newName": new});
        if at_definition {
            let definitions = self.request("definition", json!({"position": position}))?;
            let definition = definitions.get(0).unwrap_or(&definitions);
            let (uri, range) = (definition["uri"].as_str()?, &definition["range"]);
            let width = range["end"]["character"]
                .as_u64()?
                .checked_sub(range["start"]["character"].as_u64()?)?;
            let has_the_name = [token.text().len(), token.text().encode_utf16().count()]
                .contains(&(width as usize));
            (has_the_name && !uri.contains("/node_modules/")).then_some(())?;
            params =
                json!({"textDocument": {"uri": uri}, "position": range["start"], "newName": new});
        }
        let answer = self.request("rename", params)?;
        let mut edits: Vec<_> = (answer["changes"].as_object()?.iter())
            .flat_map(|(uri, edits)| {
                edits.as_array().into_iter().flatten().map(move |edit| (uri, edit))
            })
            .filter_map(|(uri, edit)| {
                Some((self.place(uri, &edit["range"])?, edit["newText"].as_str()?.to_owned()))
            })
            .collect();
        edits.sort_by_cached_key(|(place, _)| place.key());
        edits.dedup_by_key(|(place, _)| place.key());
        Some(edits)
    }

    fn places(&self, locations: &Value) -> Vec<Place> {
        let all = locations.as_array().map_or(std::slice::from_ref(locations), Vec::as_slice);
        let mut places: Vec<_> =
            all.iter().filter_map(|it| self.place(it["uri"].as_str()?, &it["range"])).collect();
        // An argument of a composite is there once for each use.
        places.sort_by_cached_key(Place::key);
        places.dedup_by_key(|it| it.key());
        places
    }

    fn place(&self, uri: &str, range: &Value) -> Option<Place> {
        let path = Url::parse(uri).ok()?.to_file_path().ok();
        let spelled =
            path.and_then(|it| Url::from_file_path(it).ok()).map_or(uri.to_owned(), String::from);
        let Some(shadow) = self.shadows.get(&spelled) else {
            let is_real = !scrub::SHADOW_EXTENSIONS.iter().any(|(it, _)| uri.ends_with(it))
                && !uri.ends_with(&format!("/{GENERATED}.js"));
            return is_real.then(|| Place {
                uri: uri.to_owned(),
                range: range.clone(),
                source: None,
            });
        };
        let span = shadow.exact_span(range)?;
        Some(Place {
            uri: shadow.source.uri.clone(),
            range: shadow.source_range(span),
            source: Some((shadow.analysis().clone(), span)),
        })
    }
}

impl Place {
    fn key(&self) -> (String, Option<u64>, Option<u64>) {
        (
            self.uri.clone(),
            self.range["start"]["line"].as_u64(),
            self.range["start"]["character"].as_u64(),
        )
    }

    pub fn edit(&self, text: &str) -> Option<Edit> {
        Some(Edit::replace(self.source.as_ref()?.1, text))
    }
}

/// The type in a hover on a constant. That has the type of its very literal, where a person expects
/// `string` or `number`.
fn type_in(markdown: &str) -> Option<String> {
    let code = markdown.split_once('\n')?.1.split("\n```").next()?;
    let written = code.split_once(": ")?.1;
    let is_one_string =
        written.starts_with('"') && written.ends_with('"') && !written.contains("\" | ");
    let widened = match written {
        _ if is_one_string => "string",
        _ if written.starts_with(|it: char| it.is_ascii_digit() || it == '-')
            && written.parse::<f64>().is_ok() =>
        {
            "number"
        }
        "true" | "false" => "boolean",
        _ => written,
    };
    Some(widened.to_owned())
}
