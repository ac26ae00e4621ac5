//! Goes through a text once, and repairs each place where the parse stops.

use super::{
    patched::{Patch, add_edit},
    proposals, report,
    site::Site,
    tokens::Token,
    trials::{Choice, Trials},
    window,
};
use crate::{
    diagnostics::Diagnostic,
    model::{FileKind, Model, Options},
    text::{Edit, Span},
};

/// One repair, in the offsets of the text as written.
#[derive(Debug)]
pub struct Fault {
    pub repaired: Span,
    /// The token at which the parse stopped.
    pub stop: Span,
    /// `None` for valid JavaScript that the grammar cannot read.
    pub diagnostic: Option<Diagnostic>,
}

pub struct Search<'m> {
    model: &'m Model,
    /// For a part of the text, which may lack the `import` that makes it a module.
    options: Options,
    trials: Trials,
    /// The start of a top-level statement, before which the repaired text parses.
    start: Option<usize>,
    /// The repairs after `start`, and the omissions of code that is done with.
    pending: Vec<Edit>,
    /// In order and apart.
    pub repairs: Vec<Edit>,
}

impl<'m> Search<'m> {
    pub fn new(model: &'m Model) -> Self {
        let is_module =
            model.options.kind == FileKind::Either && model.tree.root().has_module_syntax();
        let kind = if is_module { FileKind::Module } else { model.options.kind };
        let options = Options { kind, ..model.options };
        Self {
            model,
            options,
            trials: Trials::new(model.text().len(), options),
            start: window::next_start(&model.tree, 0),
            pending: Vec::new(),
            repairs: Vec::new(),
        }
    }

    /// `None` once the text parses, and where no repair is found within the work allowed.
    pub fn next_fault(&mut self) -> Option<Fault> {
        let (source, options) = (self.model.text(), self.options);
        let start = self.start.filter(|_| !self.trials.is_exhausted())?;
        let (rest, patch) = Patch::apply(source, Span::new(start, source.len()), &self.pending);
        let accepted = self.trials.next_stop_in(&rest)?;
        let tree = self.trials.tree_of(&rest[..accepted])?;
        let omissions = window::omissions(&tree, &Site::new(&rest, &tree, options));
        let stop = Token::after(&rest, accepted);
        let next_statement = window::next_statement(&rest, stop);
        let end = next_statement.unwrap_or_else(|| window::cut(&rest, stop));

        let (text, window) = Patch::apply(&rest, Span::new(0, end), &omissions);
        let tree = match omissions.is_empty() {
            true => tree,
            false => self.trials.tree_of(&text[..text.len() - (end - accepted)])?,
        };
        let backticks = memchr::memchr_iter(b'`', rest.as_bytes()).count();
        let site = Site {
            has_odd_backticks: backticks % 2 == 1,
            is_cut_short: next_statement.is_none(),
            ..Site::new(&text, &tree, options)
        };
        let (choice, diagnostic) = self.repair(&site)?;

        let in_source = |span| patch.in_source(window.in_source(span));
        let repair = patch.edit_of_source(&window.edit_of_source(&choice.edit));
        let fault = Fault {
            repaired: repair.span,
            stop: in_source(site.stop().span),
            diagnostic: diagnostic.and_then(|it| it.moved(|span| Some(in_source(span)))),
        };
        add_edit(&mut self.repairs, repair.clone());
        let end = patch.in_source(Span::empty(end)).end;
        if choice.next_stop.is_none() && window::is_between_statements(&self.model.tree, end) {
            self.start = window::next_start(&self.model.tree, end);
            self.pending.clear();
        } else {
            // What was taken for finished statements may turn out to be text.
            let is_sound = choice.next_stop.is_none_or(|it| it > site.stop().span.start);
            let omissions = omissions.iter().filter(|_| is_sound);
            for edit in omissions.map(|it| patch.edit_of_source(it)).chain([repair]) {
                add_edit(&mut self.pending, edit);
            }
        }
        Some(fault)
    }

    fn repair(&mut self, site: &Site) -> Option<(Choice, Option<Diagnostic>)> {
        if let Some((edit, diagnostic)) = proposals::at_stop(site) {
            let mut choice = None;
            self.trials.offer(site, edit, &mut choice);
            if let Some(choice) = choice {
                return Some((choice, Some(diagnostic)));
            }
        }
        let choice = self.trials.choose(site)?;
        let diagnostic = report::explain(site, &choice);
        Some((choice, diagnostic))
    }
}
