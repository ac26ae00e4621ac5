//! What the outputs for a recording and for a debugger share: every value has a variable, and the
//! block or function around a pipeline declares one more.

use super::{debugging::Debugger, recording::Recorder, tracing::may_be_directive};
use crate::{
    lower::{
        emit::{Emitter, Place},
        output::Output,
    },
    model::Pipeline,
    syntax::{Field, Kind, Node},
};

pub struct Watch {
    pub(super) watcher: Watcher,
    /// The variables of each block or function that is open. `None` for code that can have none.
    scopes: Vec<Option<Vec<String>>>,
}

pub(super) enum Watcher {
    Recorder(Recorder),
    Debugger(Debugger),
}

impl Watch {
    pub(super) fn output(watcher: Watcher) -> Output {
        Output::Watching(Self { watcher, scopes: Vec::new() })
    }

    /// Has the innermost scope declare `name`, if it can.
    pub(super) fn declare(&mut self, name: &str) -> bool {
        let Some(Some(names)) = self.scopes.last_mut() else { return false };
        if !names.iter().any(|it| it == name) {
            names.push(name.to_owned());
        }
        true
    }
}

impl<'m> Emitter<'m> {
    pub(super) fn watch(&mut self) -> Option<&mut Watch> {
        if let Output::Watching(watch) = &mut self.output { Some(watch) } else { None }
    }

    /// Runs `emit` in a new scope, and returns what must go before and after its statements.
    fn scoped(
        &mut self,
        can_declare: bool,
        emit: impl FnOnce(&mut Self),
    ) -> Option<(String, String)> {
        if let Some(watch) = self.watch() {
            watch.scopes.push(can_declare.then(Vec::new));
        }
        emit(self);
        let watch = self.watch()?;
        let names = watch.scopes.pop()?.filter(|it| !it.is_empty())?;
        let declaration = format!("let {};", names.join(", "));
        Some(match watch.watcher {
            Watcher::Recorder(_) => (format!("{declaration} try {{"), self.reporting_catch(&names)),
            Watcher::Debugger(_) => (declaration, String::new()),
        })
    }

    pub fn watched_block(&mut self, block: Node<'m>) {
        if self.watch().is_none() {
            return self.children(block);
        }
        let opening = block
            .operands()
            .take_while(|&it| may_be_directive(it))
            .last()
            .or(block.children().next());
        let (mut start, mut end) = (None, None);
        let around = self.scoped(can_hold_try(block, self.model.is_module()), |emitter| {
            emitter.children_with(block, |emitter, child| {
                end = Some(emitter.out.mark());
                emitter.place(child);
                if Some(child) == opening {
                    start = Some((emitter.out.mark(), child));
                }
            });
        });
        if let (Some((before, after)), Some((start, opening)), Some(end)) = (around, start, end) {
            let closing = block.children().next_back().unwrap_or(block);
            // So that a report of coverage finds no statement on a line that has none.
            let first = opening.next_sibling().unwrap_or(opening);
            let separator = if opening.is(Kind::Token) { "" } else { ";" };
            self.out.insert(start, first.span(), format!("{separator} {before}"));
            self.out.insert(end, closing.span(), after);
        }
    }

    /// For the statements that a `def` becomes.
    pub fn watched_statements(&mut self, body: Node<'m>, emit: impl FnOnce(&mut Self)) {
        let mark = self.out.mark();
        if let Some((before, after)) = self.scoped(true, emit) {
            self.out.insert(mark, body.span(), format!("{before} "));
            self.write(body, &after);
        }
    }

    /// For what `emit` writes at a `place` that runs apart from the code around it.
    pub fn watched_place(&mut self, place: Place, node: Node<'m>, emit: impl FnOnce(&mut Self)) {
        if self.watch().is_none() || !matches!(place, Place::ArrowBody | Place::Isolated) {
            return emit(self);
        }
        self.forget_comments_above();
        let mark = self.out.mark();
        if let Some((before, after)) = self.scoped(place == Place::ArrowBody, emit) {
            let is_block = self.out.beginning(mark).starts_with('{');
            let (open, close) = if is_block { ("", "") } else { ("return (", ");") };
            self.out.insert(mark, node.span(), format!("{{ {before} {open}"));
            self.write(node, &format!("{close}{after} }}"));
        }
    }

    pub fn is_watched(&self, pipeline: &Pipeline) -> bool {
        matches!(self.output, Output::Watching(_)) && self.model.final_macro(pipeline).is_none()
    }
}

/// Whether the statements of `block` mean the same one block further in.
fn can_hold_try(block: Node, is_strict: bool) -> bool {
    // In sloppy code, such a declaration also assigns a variable of the function around it.
    let mut own = block.descendants_where(|it| it == block || !it.is_deferred());
    if !is_strict && own.any(|it| it.is(Kind::FunctionDeclaration)) {
        return false;
    }
    let functions =
        block.operands().filter(|it| matches!(it.kind(), Kind::FunctionDeclaration | Kind::Def));
    let mut names: Vec<_> =
        functions.filter_map(|it| Some(it.child(Field::Name)?.name())).collect();
    names.sort();
    let variables = || {
        let declarations = block.descendants_where(|it| it == block || !it.is_deferred());
        let patterns = declarations
            .filter(|it| it.is(Kind::Var) || it.token("var").is_some())
            .flat_map(Node::descendants);
        patterns.filter(|it| it.is_variable())
    };
    let is_declared_twice = names.windows(2).any(|it| it[0] == it[1])
        || !names.is_empty() && variables().any(|it| names.contains(&it.name()));
    // TypeScript's compilers look for these among the block's own statements.
    let is_sought = |it: Node| it.is(Kind::Export) || it.text().starts_with("super(");
    !is_declared_twice && !block.operands().any(is_sought)
}
