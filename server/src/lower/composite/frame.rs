//! A frame is one invocation of a composite with its arguments, or the file itself. Each piece of
//! source is emitted in the frame where it was written, which is what makes expansion hygienic.

use std::collections::{HashMap, HashSet};

use super::constant::Constant;
use crate::{
    diagnostics::Diagnostic,
    lower::emit::{Emitter, Position, TemporaryId, Value},
    model::{Argument, Callee, Invocation, Meaning, StageId},
    syntax::NodeId,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FrameId(usize);

impl FrameId {
    pub const FILE: Self = Self(0);
}

#[derive(Default)]
pub struct Frame {
    pub call: Option<Call>,
    values: HashMap<StageId, Value>,
    /// What stands for the body's own variables, by their declaration.
    pub locals: HashMap<NodeId, Value>,
    pub constants: HashMap<NodeId, Option<Constant>>,
    /// The frames of the invocations written in this one; `None` for a faulty one.
    inner: HashMap<NodeId, Option<FrameId>>,
    pub entry: Entry,
}

#[derive(Clone, Copy)]
pub struct Call {
    pub composite: usize,
    pub invocation: NodeId,
    pub caller: FrameId,
    /// The innermost invocation around this one that the user wrote outside any composite.
    pub site: NodeId,
}

/// The state of the output where the expansion began.
#[derive(Clone, Default)]
pub struct Entry {
    pub position: Position,
    /// Arrow functions that evaluate an argument with the `this` of the invocation, by parameter.
    pub thunks: HashMap<usize, TemporaryId>,
    /// The parameters that the body has used so far.
    pub used: HashSet<usize>,
}

impl<'m> Emitter<'m> {
    pub(super) fn current(&mut self) -> &mut Frame {
        &mut self.expansions.frames[self.expansions.frame.0]
    }

    pub(super) fn frame(&self, id: FrameId) -> &Frame {
        &self.expansions.frames[id.0]
    }

    pub(super) fn call(&self) -> Option<Call> {
        self.frame(self.expansions.frame).call
    }

    pub fn bind(&mut self, stage: StageId, value: Value) {
        self.current().values.insert(stage, value);
    }

    pub fn bound(&self, stage: StageId) -> Option<&Value> {
        self.frame(self.expansions.frame).values.get(&stage)
    }

    pub(super) fn in_frame<T>(&mut self, frame: FrameId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::replace(&mut self.expansions.frame, frame), self.out.invocation);
        self.out.invocation = self.call().map(|call| self.model.node(call.site).span());
        let result = work(self);
        (self.expansions.frame, self.out.invocation) = outer;
        result
    }

    pub(super) fn forget_frames(&mut self) {
        self.expansions.frames.truncate(1);
        self.expansions.frames[0].inner.clear();
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        let site = self.call().map(|call| self.model.node(call.site).span());
        self.expansions.found.push(diagnostic.reported_at(site));
    }

    /// The argument or default for a parameter of `frame`, and the frame that it is written in.
    pub(super) fn argument(&self, frame: FrameId, index: usize) -> Option<(Argument, FrameId)> {
        let call = self.frame(frame).call?;
        let given = self.model.invocation(self.model.node(call.invocation))?.arguments.get(index);
        let default = self.model.composites[call.composite].parameters.get(index)?.default;
        given.map(|&it| (it, call.caller)).or(default.map(|it| (Argument::Written(it), frame)))
    }

    /// Follows a parameter that is passed on to what was first given for it. `None` where that is
    /// unknown, as in a composite that is only being checked.
    pub(super) fn first_given(&self, frame: FrameId, index: usize) -> Option<Argument> {
        let mut current = self.argument(frame, index)?;
        // Defaults can refer to each other in a ring.
        for _ in 0..self.expansions.frames.len() + 64 {
            let (Argument::Written(node), frame) = current else { return Some(current.0) };
            match self.model.meaning(self.model.node(node)) {
                Some(Meaning::Parameter { index, .. }) => current = self.argument(frame, index)?,
                _ => return Some(current.0),
            }
        }
        None
    }

    pub fn callee_of(&self, invocation: &Invocation) -> Option<usize> {
        match invocation.callee {
            Callee::Composite(index) => Some(index),
            Callee::Operator(parameter) => self.operator(self.expansions.frame, parameter),
        }
    }

    pub(super) fn operator(&self, frame: FrameId, parameter: usize) -> Option<usize> {
        let Argument::Written(name) = self.first_given(frame, parameter)? else { return None };
        match self.model.meaning(self.model.node(name))? {
            Meaning::Composite { index } => Some(index),
            _ => None,
        }
    }

    /// The frame of an invocation written in the current one. Reports what is wrong with it, once.
    pub(super) fn frame_of(&mut self, invocation: &'m Invocation) -> Option<FrameId> {
        if let Some(&known) = self.current().inner.get(&invocation.node) {
            return known;
        }
        self.current().inner.insert(invocation.node, None);
        let index = self.callee_of(invocation)?;
        if self.model.cycles.iter().any(|&(closing, _)| closing == invocation.node) {
            return None;
        }
        let site = self.call().map_or(invocation.node, |call| call.site);
        let call = Call {
            composite: index,
            invocation: invocation.node,
            caller: self.expansions.frame,
            site,
        };
        let frame = FrameId(self.expansions.frames.len());
        self.expansions.frames.push(Frame { call: Some(call), ..Frame::default() });
        if let Some(mistake) = self.mistake(invocation, frame, call) {
            self.report(mistake);
            return None;
        }
        self.current().inner.insert(invocation.node, Some(frame));
        Some(frame)
    }
}
