//! A file as TypeScript sees it, and the way between the two texts.

use std::sync::{Arc, OnceLock};

use serde_json::{Value, json};

use super::{aliases::Aliases, documents::Open};
use crate::{
    analysis::Analysis,
    lower::{self, Typed},
    model::{Meaning, StageId},
    project::specifiers,
    syntax::{Kind, Node},
    text::{self, Edit, Encoding, LineIndex, Position, Span},
};

/// An import of `a.pipe.js` or `a.tpipe.js` finds the shadow, whichever extension that has.
const SUFFIX: &str = ".js";

pub struct Shadow {
    pub source: Open,
    pub text: String,
    typed: Typed,
    pub aliases: Aliases,
    /// Of the lowered text, in order: they lead imports to shadows.
    redirections: Vec<Edit>,
    lines: LineIndex,
    encoding: Encoding,
    with_probes: OnceLock<Box<Shadow>>,
}

impl Shadow {
    pub fn new(source: Open, aliases: Aliases, is_checked: bool, encoding: Encoding) -> Self {
        let typed = lower::typed(source.analysis.model(), is_checked && !source.has_types());
        Self::of(source, typed, Some(aliases), encoding)
    }

    /// The same file with a name for every stage.
    pub fn with_probes(&self) -> &Self {
        self.with_probes.get_or_init(|| {
            let typed = lower::typed_with_probes(self.analysis().model());
            Box::new(Self::of(
                self.source.clone(),
                typed,
                Some(self.aliases.clone()),
                self.encoding,
            ))
        })
    }

    /// The same file with its imports as they are written, and so as they are to be sorted.
    pub fn with_own_specifiers(&self) -> Self {
        let mut typed = lower::typed(self.analysis().model(), false);
        // Exports are sorted too, and the one that only makes a module of the file is not the user's.
        let lowered = &mut typed.lowered;
        if let Some(end) = lowered.text.strip_suffix("\nexport {};").map(str::len)
            && lowered.map.copied_from(Span::new(end + 1, end + 2)).is_none()
        {
            lowered.text.truncate(end);
        }
        Self::of(self.source.clone(), typed, None, self.encoding)
    }

    fn of(source: Open, typed: Typed, aliases: Option<Aliases>, encoding: Encoding) -> Self {
        let lowered = &typed.lowered.text;
        let redirect = |span: Span| {
            let specifier = &lowered[span.range()];
            match aliases.as_ref()?.get(specifier) {
                Some(relative) => Some(Edit::replace(span, specifiers::escaped(relative) + SUFFIX)),
                None => {
                    specifiers::is_of_pipe_file(specifier).then(|| Edit::insert(span.end, SUFFIX))
                }
            }
        };
        let redirections: Vec<_> = specifiers::all(lowered).filter_map(redirect).collect();
        let text = text::apply(lowered, &redirections);
        Self {
            source,
            lines: LineIndex::new(&text),
            text,
            typed,
            aliases: aliases.unwrap_or_default(),
            redirections,
            encoding,
            with_probes: OnceLock::new(),
        }
    }

    /// Whether TypeScript would read the same from the file, if that is what was analysed. It gives
    /// the byte-order mark of a file no column.
    pub fn is_as_on_disk(&self) -> bool {
        self.source.has_types()
            && self.text == self.analysis().text()
            && !self.text.starts_with(text::BYTE_ORDER_MARK)
            && self.source.path.as_ref().is_some_and(|it| it.is_file())
    }

    pub fn analysis(&self) -> &Arc<Analysis> {
        &self.source.analysis
    }

    /// Where to ask about a token that is copied.
    pub fn of_token(&self, token: Node) -> Option<Value> {
        let is_copied =
            matches!(self.analysis().model().meaning(token), Some(Meaning::Attribute) | None);
        let first = Span::new(token.span().start, token.span().start + 1);
        Some(self.position(self.typed.lowered.map.copy_of(first).filter(|_| is_copied)?))
    }

    /// Where to ask about a topic or a capture, in a shadow with probes.
    pub fn of_value(&self, token: Node) -> Option<Value> {
        let model = self.analysis().model();
        let stage = match model.meaning(token) {
            Some(Meaning::Topic { stage }) => stage.previous(),
            Some(Meaning::Capture { made_by, .. }) => made_by,
            _ => model.stage_around(token)?.id,
        };
        let at_read = self.typed.read_offset(token.span());
        Some(self.position(at_read.or_else(|| self.typed.stage_offset(stage))?))
    }

    /// The range of a copy of the user's text.
    pub fn copy_of(&self, span: Span) -> Option<Value> {
        let start = self.typed.lowered.map.copy_of(span)?;
        Some(json!({"start": self.position(start), "end": self.position(start + span.len())}))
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
        let passed = self.redirections.iter().take_while(|it| it.span.start < lowered);
        let offset = passed.fold(lowered, |offset, it| {
            offset + it.text.len() - (lowered.min(it.span.end) - it.span.start)
        });
        json!(self.lines.position(&self.text, offset, self.encoding))
    }

    fn lowered_span(&self, range: &Value) -> Option<Span> {
        let offset = |end: &str| {
            let number = |unit: &str| range[end][unit].as_u64().map(|it| it as usize);
            let position = Position { line: number("line")?, character: number("character")? };
            let mut offset = self.lines.offset(&self.text, position, self.encoding);
            for Edit { span, text } in &self.redirections {
                if span.start < offset {
                    offset = span.end + (offset - span.start).saturating_sub(text.len());
                }
            }
            Some(offset)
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

    /// Whether both ends of `range` are the user's own text.
    pub fn is_copy(&self, range: &Value) -> bool {
        let is_copied =
            |at: usize| self.typed.lowered.map.copied_from(Span::new(at, at + 1)).is_some();
        self.lowered_span(range)
            .is_some_and(|it| !it.is_empty() && is_copied(it.start) && is_copied(it.end - 1))
    }

    /// The user's text that `range` is there for, and the invocation that it was expanded for.
    pub fn blamed_span(&self, range: &Value) -> Option<(Span, Option<Span>)> {
        let (span, map) = (self.lowered_span(range)?, &self.typed.lowered.map);
        Some((map.source_span(span), map.origin(span.start).invocation))
    }

    /// The topic or the tacit stage that `range` is the whole value of, where an earlier stage
    /// stands in its place.
    pub fn read_of(&self, range: &Value) -> Option<Span> {
        let (mut span, lowered) = (self.lowered_span(range)?, &self.typed.lowered);
        let (model, value) = (self.analysis().model(), lowered.map.source_span(span));
        let mut read = None;
        // TypeScript leaves out any parentheses, the user's too.
        while lowered.text[..span.start].ends_with('(') && lowered.text[span.end..].starts_with(')')
        {
            let [open, close] = [span.start - 1, span.end].map(|at| Span::new(at, at + 1));
            let source = lowered.map.source_span(open);
            if lowered.map.copied_from(open).is_none()
                && source == lowered.map.source_span(close)
                && source.start >= value.end
                && model.stage_around(model.tree.covering(source)).is_some()
            {
                read = Some(source);
            }
            span = open.cover(close);
        }
        read
    }

    /// What TypeScript says, with each import under the name that the user gave it.
    pub fn with_aliases(&self, said: &str) -> String {
        self.aliases.iter().fold(said.to_owned(), |said, (alias, relative)| {
            said.replace(&format!("\"{relative}{SUFFIX}\""), &format!("\"{alias}\""))
        })
    }

    pub fn source_range(&self, span: Span) -> Value {
        let analysis = self.analysis();
        let position = |offset| analysis.lines().position(analysis.text(), offset, self.encoding);
        json!({"start": position(span.start), "end": position(span.end)})
    }
}
