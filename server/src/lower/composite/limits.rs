//! Begins each outermost expansion, and keeps it and the whole file within their limits.

use crate::{
    diagnostics::{Code, Diagnostic},
    lower::emit::{Emitter, Mark, Shape},
    model::Invocation,
    syntax::{Kind, Limit},
};

const MAX_EXPANSION_BYTES: usize = 1 << 20;
/// Folding can make the text small while the work doubles at every level.
const MAX_FRAMES: usize = 1 << 17;
/// Reaching a limit takes a while, so after this many the rest of a faulty file is left unexpanded.
const MAX_OVERRUNS: usize = 3;
const MAX_EXPANDED_FILE_BYTES: usize = 64 << 20;
/// The same for all of a file, which gets one more for each of its bytes.
const MAX_FRAMES_IN_FILE: usize = 1 << 20;

/// What the expansions so far have cost.
#[derive(Default)]
pub struct Spent {
    /// How many have passed a limit.
    overruns: usize,
    frames: usize,
    frames_in_declarations: usize,
}

pub struct Expansion {
    start: Mark,
    is_past_limit: bool,
}

impl<'m> Emitter<'m> {
    pub fn is_past_limit(&mut self) -> bool {
        let is_too_deep = self.position().depth > Limit::Depth.value() + Limit::Brackets.value();
        let Some(expansion) = &mut self.expansions.outermost else { return is_too_deep };
        expansion.is_past_limit |= is_too_deep
            || self.expansions.frames.len() > MAX_FRAMES
            || self.out.bytes_since(expansion.start) > MAX_EXPANSION_BYTES
            || self.out.len() > MAX_EXPANDED_FILE_BYTES;
        expansion.is_past_limit
    }

    fn is_file_past_limit(&self) -> bool {
        self.out.len() > MAX_EXPANDED_FILE_BYTES
            || self.expansions.spent.frames > MAX_FRAMES_IN_FILE + self.model.text().len()
    }

    pub fn expand(&mut self, invocation: &'m Invocation) -> Shape {
        let node = self.model.node(invocation.node);
        if self.expansions.outermost.is_some() {
            return self.construct(node, |emitter| emitter.invoke(invocation));
        }
        // A body is expanded where it is declared only to be checked, and runs only if invoked.
        let is_in_declaration = node.top_level_statement().is(Kind::Composite);
        let is_given_up = match is_in_declaration {
            true => {
                self.expansions.spent.overruns > 0
                    || self.expansions.spent.frames_in_declarations > MAX_FRAMES
            }
            false => self.expansions.spent.overruns > MAX_OVERRUNS,
        };
        if is_given_up {
            return self.filler(node);
        }
        let start = self.out.mark();
        self.expansions.outermost =
            Some(Expansion { start, is_past_limit: self.is_file_past_limit() });
        let mut shape = self.folded(node).or_else(|| self.expand(invocation));
        if self.is_past_limit() {
            let message = if self.is_file_past_limit() {
                "The composites in this file expand to too much code by here. Split the file, or \
                 make a function of a large composite."
            } else {
                "This invocation expands to more than 1 MiB of code, or nests too deeply. An \
                 argument is copied for each use: keep it in a `const` of the body."
            };
            if !is_in_declaration {
                self.report(Diagnostic::new(Code::LimitExceeded, node.span(), message));
            }
            self.expansions.spent.overruns += 1;
            self.out.truncate(start);
            shape = self.filler(node);
        }
        self.expansions.outermost = None;
        match is_in_declaration {
            true => self.expansions.spent.frames_in_declarations += self.expansions.frames.len(),
            false => self.expansions.spent.frames += self.expansions.frames.len(),
        }
        self.forget_frames();
        self.keep_lines_of(node, start, shape)
    }
}
