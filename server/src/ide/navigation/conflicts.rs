//! Whether a rename keeps the meaning. The renamed text is analysed and compared with the old, so
//! no rule of scoping or of a stage's style is stated a second time here.

use std::{collections::HashSet, mem::discriminant};

use super::names::{Names, Referent};
use crate::{
    analysis::Analysis,
    model::{BindingKind, Meaning, Model, Stage, StageId},
    syntax::{Kind, Node},
    text::{self, Edit, Span},
};

/// `edits` are in source order. The error is a message for the user.
pub fn check(before: &Names, edits: &[Edit], new: &str) -> Result<(), String> {
    let renamed = Analysis::new(text::apply(before.model.text(), edits), before.model.options);
    let comparison =
        Comparison { before, after: &Names::new(&renamed), moves: Moves::of(edits), new };
    let conflict = (comparison.changed_reference())
        .or_else(|| comparison.redeclared_parameter())
        .or_else(|| comparison.changed_stage())
        .or_else(|| comparison.new_error());
    conflict.map_or(Ok(()), Err)
}

/// Each edit's span in the old text and in the new.
#[derive(Default)]
struct Moves(Vec<(Span, Span)>);

impl Moves {
    fn of(edits: &[Edit]) -> Self {
        let (mut old_end, mut new_end) = (0, 0);
        let moves = edits.iter().map(|edit| {
            let start = new_end + (edit.span.start - old_end);
            (old_end, new_end) = (edit.span.end, start + edit.text.len());
            (edit.span, Span::new(start, new_end))
        });
        Self(moves.collect())
    }

    fn back(&self, offset: usize) -> usize {
        match self.0[..self.0.partition_point(|(_, new)| new.start <= offset)].last() {
            Some((old, new)) if offset < new.end => old.start,
            Some((old, new)) => old.end + (offset - new.end),
            None => offset,
        }
    }
}

/// A referent, in terms that hold for both texts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    DeclaredAt(usize),
    Global,
    Topic(StageId),
}

struct Reference<'a> {
    node: Node<'a>,
    /// In the old text.
    offset: usize,
    source: Source,
}

fn references<'a>(names: &Names<'a>, moves: &Moves) -> Vec<Reference<'a>> {
    let old_offset = |node: Node| moves.back(node.span().start);
    let reference = |node: Node<'a>| {
        let source = match names.referent(node)? {
            Referent::Declared(it) => {
                Source::DeclaredAt(old_offset(names.model.node(it.declaration)))
            }
            Referent::Global(_) => Source::Global,
            Referent::Topic(stage) => Source::Topic(stage),
        };
        Some(Reference { node, offset: old_offset(node), source })
    };
    names.model.tree.root().descendants().filter_map(reference).collect()
}

struct Comparison<'a> {
    before: &'a Names<'a>,
    after: &'a Names<'a>,
    moves: Moves,
    new: &'a str,
}

impl Comparison<'_> {
    fn changed_reference(&self) -> Option<String> {
        let old = references(self.before, &Moves::default());
        let new = references(self.after, &self.moves);
        let same = old
            .iter()
            .zip(&new)
            .take_while(|(old, new)| (old.offset, old.source) == (new.offset, new.source));
        let index = same.count();
        Some(match (old.get(index), new.get(index)) {
            (None, None) => return None,
            (Some(old), Some(new)) if old.offset == new.offset => self.redirected(old, new),
            (old, Some(new))
                if new.node.is(Kind::PropertyName)
                    && self.after.model.meaning(new.node).is_some()
                    && old.is_none_or(|it| new.offset < it.offset) =>
            {
                format!(
                    "The property `{}` on line {} would become the composite's `attribute` parameter.",
                    new.node.text(),
                    self.line(new.offset)
                )
            }
            (old, new) => {
                let line = self.line(old.into_iter().chain(new).map(|it| it.offset).min()?);
                format!("With the name `{}`, line {line} would be read differently.", self.new)
            }
        })
    }

    fn redirected(&self, old: &Reference, new: &Reference) -> String {
        let (name, line) = (self.new, self.line(old.offset));
        let is_forward = matches!(
            self.after.model.meaning(new.node),
            Some(Meaning::Capture { is_forward: true, .. })
        );
        let subject = format!("`{}` on line {line}", old.node.text());
        match new.source {
            _ if is_forward => {
                format!("{subject} would read the capture `{name}` before it is made.")
            }
            Source::DeclaredAt(other) if old.source == Source::DeclaredAt(old.offset) => {
                let lines = (self.line(other.min(old.offset)), self.line(other.max(old.offset)));
                format!("`{name}` would be declared twice, on lines {} and {}.", lines.0, lines.1)
            }
            _ => format!(
                "{subject} would refer to {} instead of {}.",
                self.describe(new.source),
                self.describe(old.source)
            ),
        }
    }

    fn describe(&self, source: Source) -> String {
        match source {
            Source::Global => "a global".to_owned(),
            Source::Topic(_) => "the topic".to_owned(),
            Source::DeclaredAt(offset) => {
                let name = self.before.model.tree.covering(Span::new(offset, offset + 1));
                format!("the `{}` declared on line {}", name.text(), self.line(offset))
            }
        }
    }

    /// The scopes take this for shadowing, and oxc reports it only in a text that parses.
    fn redeclared_parameter(&self) -> Option<String> {
        let model = self.after.model;
        self.moves.0.iter().find_map(|&(old, new)| {
            let name = model.tree.covering(Span::new(new.end - 1, new.end));
            let own = model.scopes().resolve(name).filter(|it| it.declaration == name.id())?;
            let scope = model.node(own.scope);
            let body = scope.children().next_back().filter(|_| own.kind == BindingKind::Parameter);
            let body = Some(body.unwrap_or(scope)).filter(|it| it.is(Kind::Block))?;
            let local = model.scopes().lookup(self.new, body.children().next()?)?;
            let parameter = model.scopes().lookup(self.new, body)?;
            let clashes = local.scope == body.id()
                && parameter.kind == BindingKind::Parameter
                && parameter.scope == body.parent()?.id();
            clashes.then(|| {
                format!(
                    "`{}` on line {} would be declared twice, as a parameter and in the body.",
                    self.new,
                    self.line(old.start)
                )
            })
        })
    }

    fn changed_stage(&self) -> Option<String> {
        let styles = |stage: &Stage| -> Vec<_> {
            stage.step.leaves().map(|it| discriminant(&it.style)).collect()
        };
        let mut renamed = stages(self.after.model);
        let changed = stages(self.before.model)
            .find(|old| renamed.next().map(styles) != Some(styles(old)))?;
        let line = self.line(self.before.model.node(changed.node).span().start);
        Some(format!(
            "With the name `{}`, the stage on line {line} would be read differently.",
            self.new
        ))
    }

    fn new_error(&self) -> Option<String> {
        let [old, new] = [self.before, self.after].map(|names| {
            names.analysis.diagnostics().iter().filter(|it| it.is_error()).collect::<Vec<_>>()
        });
        // In half-typed code, an old mistake may be reported at another place.
        if new.len() <= old.len() {
            return None;
        }
        let known: HashSet<_> = old.iter().map(|it| (it.code, it.span.start)).collect();
        let error =
            new.iter().find(|it| !known.contains(&(it.code, self.moves.back(it.span.start))))?;
        let line = self.line(self.moves.back(error.span.start));
        Some(format!("`{}` would cause an error on line {line}. {}", self.new, error.message))
    }

    fn line(&self, old_offset: usize) -> usize {
        self.before.model.line_number(old_offset)
    }
}

fn stages(model: &Model) -> impl Iterator<Item = &Stage> {
    model.pipelines.iter().flat_map(|it| &it.stages)
}
