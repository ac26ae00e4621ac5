//! A file as TypeScript sees it, and the way between the two texts.

use std::sync::Arc;

use serde_json::{Value, json};

use super::{documents::Open, specifiers};
use crate::{
    analysis::Analysis,
    lower::{self, Typed},
    model::{FileKind, Meaning, StageId},
    syntax::{Kind, Node},
    text::{self, Edit, Encoding, LineIndex, Position, Span},
};

/// TypeScript knows a file by its extension, so `a.pipe` is shown, and imported, as `a.pipe.js`.
const SUFFIX: &str = ".js";

pub struct Shadow {
    pub source: Open,
    pub text: String,
    typed: Typed,
    /// Where in the lowered text an import has gained the suffix.
    suffixes: Vec<usize>,
    lines: LineIndex,
    encoding: Encoding,
}

pub fn uri_of(source: &Open) -> String {
    let is_pipe = source
        .path
        .as_deref()
        .is_some_and(|it| FileKind::of_javascript(it) == Some(FileKind::Pipe));
    let uri = source.path.as_ref().and_then(|it| url::Url::from_file_path(it).ok());
    format!("{}{}", uri.map_or(source.uri.clone(), String::from), if is_pipe { SUFFIX } else { "" })
}

impl Shadow {
    pub fn new(source: Open, is_checked: bool, encoding: Encoding) -> Self {
        let typed = lower::typed(source.analysis.model(), is_checked);
        let suffixes: Vec<_> =
            specifiers::of_pipe_files(&typed.lowered.text).map(|it| it.end).collect();
        let edits: Vec<_> = suffixes.iter().map(|&at| Edit::insert(at, SUFFIX)).collect();
        let text = text::apply(&typed.lowered.text, &edits);
        Self { source, lines: LineIndex::new(&text), text, typed, suffixes, encoding }
    }

    pub fn analysis(&self) -> &Arc<Analysis> {
        &self.source.analysis
    }

    /// Where to ask about a token: on its copy, or on the name that stands for it.
    pub fn of_token(&self, token: Node) -> Option<Value> {
        let (model, map) = (self.analysis().model(), &self.typed.lowered.map);
        if token.is_in_capture_clause() {
            return self.of_stage(model.stage_around(token)?.id);
        }
        let offset = match model.meaning(token) {
            Some(Meaning::Topic { .. } | Meaning::Capture { .. }) => {
                map.generated_for(token.span())?.end - 1
            }
            Some(Meaning::Attribute) | None => {
                map.copy_of(Span::new(token.span().start, token.span().start + 1))?
            }
            Some(_) => return None,
        };
        Some(self.position(offset))
    }

    pub fn of_stage(&self, stage: StageId) -> Option<Value> {
        Some(self.position(self.typed.stage_offset(stage)?))
    }

    /// Where to complete for a cursor: after what has been typed.
    pub fn after_typed(&self, offset: usize) -> Option<Value> {
        let map = &self.typed.lowered.map;
        let after_copy = || Some(map.copy_of(Span::new(offset.checked_sub(1)?, offset))? + 1);
        Some(self.position(
            self.unfinished_at(offset).or_else(after_copy).or_else(|| self.before_next(offset))?,
        ))
    }

    /// Where to ask for a signature: after any argument that is put in for the user.
    pub fn in_arguments(&self, offset: usize) -> Option<Value> {
        Some(self.position(self.unfinished_at(offset).or_else(|| self.before_next(offset))?))
    }

    fn before_next(&self, offset: usize) -> Option<usize> {
        let map = &self.typed.lowered.map;
        let next = Span::new(offset, offset + 1);
        let token = self.analysis().model().tree.covering(next);
        map.copy_of(next).or_else(|| Some(map.generated_for(token.span())?.start))
    }

    /// The place of what is missing, which can lie some blanks before the cursor.
    fn unfinished_at(&self, offset: usize) -> Option<usize> {
        let before = self.analysis().model().tree.token_before(offset)?;
        let next = before.ancestors().find_map(Node::next_sibling)?;
        let missing =
            next.descendants().find(|it| it.is_leaf()).filter(|it| it.is(Kind::Unfinished))?;
        // A half-typed word is completed where it ends.
        let is_in_word = before.span().end == offset && before.kind().is_name()
            || before.is(Kind::PropertyName) && before.span().end == offset;
        Some(self.typed.lowered.map.generated_for(missing.span()).filter(|_| !is_in_word)?.start)
    }

    fn position(&self, lowered: usize) -> Value {
        let offset = lowered + SUFFIX.len() * self.suffixes.partition_point(|&at| at < lowered);
        json!(self.lines.position(&self.text, offset, self.encoding))
    }

    fn lowered_span(&self, range: &Value) -> Option<Span> {
        let offset = |end: &str| {
            let number = |unit: &str| range[end][unit].as_u64().map(|it| it as usize);
            let position = Position { line: number("line")?, character: number("character")? };
            let offset = self.lines.offset(&self.text, position, self.encoding);
            let passed = self
                .suffixes
                .iter()
                .enumerate()
                .take_while(|&(index, at)| at + index * SUFFIX.len() < offset);
            offset.checked_sub(passed.count() * SUFFIX.len())
        };
        Some(Span::new(offset("start")?, offset("end")?)).filter(|it| it.start <= it.end)
    }

    /// The user's text that `range` is a copy of. The start of the file stands for the module.
    pub fn exact_span(&self, range: &Value) -> Option<Span> {
        let span = self.lowered_span(range)?;
        let is_module =
            span.start == 0 && (span.is_empty() || span.end == self.typed.lowered.text.len());
        self.typed.lowered.map.copied_from(span).or(is_module.then(|| Span::empty(0)))
    }

    /// The user's text that `range` is there for, and the invocation that it was expanded for.
    pub fn blamed_span(&self, range: &Value) -> Option<(Span, Option<Span>)> {
        let (span, map) = (self.lowered_span(range)?, &self.typed.lowered.map);
        Some((map.source_span(span), map.origin(span.start).invocation))
    }

    pub fn source_range(&self, span: Span) -> Value {
        let analysis = self.analysis();
        let position = |offset| analysis.lines().position(analysis.text(), offset, self.encoding);
        json!({"start": position(span.start), "end": position(span.end)})
    }
}
