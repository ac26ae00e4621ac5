//! A frame is one invocation of a composite with its arguments, or the file itself. Each piece of
//! source is emitted in the frame where it was written, which is what makes expansion hygienic.

use std::collections::{HashMap, HashSet};

use super::{constant::Constant, emitter::Emitter, temporaries::TemporaryId};
use crate::{
    diagnostics::{Code, Diagnostic, quoted},
    model::{Argument, Callee, Composite, Invocation, Meaning, Parameter, ParameterKind, StageId},
    syntax::{Field, Kind, Node, NodeId},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FrameId(usize);

impl FrameId {
    pub const FILE: Self = Self(0);
}

/// What stands for the value of a stage.
#[derive(Clone, Debug)]
pub enum Value {
    Temporary(TemporaryId),
    Text(String),
    /// The stage itself.
    Inline,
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
    pub function_depth: usize,
    pub this_depth: usize,
    pub one_line: bool,
    /// Arrow functions that evaluate an argument with the `this` of the invocation, by parameter.
    pub thunks: HashMap<usize, TemporaryId>,
    /// The parameters that the body has used so far.
    pub used: HashSet<usize>,
}

impl<'m> Emitter<'m> {
    pub fn current(&mut self) -> &mut Frame {
        &mut self.frames[self.frame.0]
    }

    pub fn frame(&self, id: FrameId) -> &Frame {
        &self.frames[id.0]
    }

    pub fn call(&self) -> Option<Call> {
        self.frame(self.frame).call
    }

    pub fn bind(&mut self, stage: StageId, value: Value) {
        self.current().values.insert(stage, value);
    }

    pub fn bound(&self, stage: StageId) -> Option<&Value> {
        self.frame(self.frame).values.get(&stage)
    }

    pub fn in_frame<T>(&mut self, frame: FrameId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::replace(&mut self.frame, frame), self.out.invocation);
        self.out.invocation = self.call().map(|call| self.model.node(call.site).span());
        let result = work(self);
        (self.frame, self.out.invocation) = outer;
        result
    }

    pub fn forget_frames(&mut self) {
        self.frames.truncate(1);
        self.frames[0].inner.clear();
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        let site = self.call().map(|call| self.model.node(call.site).span());
        self.found.push(diagnostic.reported_at(site));
    }

    /// The argument or default for a parameter of `frame`, and the frame that it is written in.
    pub fn argument(&self, frame: FrameId, index: usize) -> Option<(Argument, FrameId)> {
        let call = self.frame(frame).call?;
        let given = self.model.invocation(self.model.node(call.invocation))?.arguments.get(index);
        let default = self.model.composites[call.composite].parameters.get(index)?.default;
        given.map(|&it| (it, call.caller)).or(default.map(|it| (Argument::Written(it), frame)))
    }

    /// Follows a parameter that is passed on to what was first given for it. `None` where that is
    /// unknown, as in a composite that is only being checked.
    pub fn first_given(&self, frame: FrameId, index: usize) -> Option<Argument> {
        let mut current = self.argument(frame, index)?;
        // Defaults can refer to each other in a ring.
        for _ in 0..self.frames.len() + 64 {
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
            Callee::Operator(parameter) => self.operator(self.frame, parameter),
        }
    }

    fn operator(&self, frame: FrameId, parameter: usize) -> Option<usize> {
        let Argument::Written(name) = self.first_given(frame, parameter)? else { return None };
        match self.model.meaning(self.model.node(name))? {
            Meaning::Composite { index } => Some(index),
            _ => None,
        }
    }

    /// The frame of an invocation written in the current one. Reports what is wrong with it, once.
    pub fn frame_of(&mut self, invocation: &'m Invocation) -> Option<FrameId> {
        if let Some(&known) = self.current().inner.get(&invocation.node) {
            return known;
        }
        self.current().inner.insert(invocation.node, None);
        let index = self.callee_of(invocation)?;
        if self.model.cycles.iter().any(|&(closing, _)| closing == invocation.node) {
            return None;
        }
        let site = self.call().map_or(invocation.node, |call| call.site);
        let call = Call { composite: index, invocation: invocation.node, caller: self.frame, site };
        let frame = FrameId(self.frames.len());
        self.frames.push(Frame { call: Some(call), ..Frame::default() });
        if let Some(mistake) = self.mistake(invocation, frame, call) {
            self.report(mistake);
            return None;
        }
        self.current().inner.insert(invocation.node, Some(frame));
        Some(frame)
    }

    fn mistake(
        &mut self,
        invocation: &'m Invocation,
        frame: FrameId,
        call: Call,
    ) -> Option<Diagnostic> {
        let composite = &self.model.composites[call.composite];
        let node = self.model.node(invocation.node);
        if let Some(spread) = invocation.arguments.iter().find_map(|&it| self.spread(it, node)) {
            let message = "A composite is expanded at build time, so its arguments cannot be spread. Write each one.";
            return Some(Diagnostic::new(Code::CompositeArgument, spread.span(), message));
        }
        if !(composite.required_arguments()..=composite.parameters.len())
            .contains(&invocation.arguments.len())
        {
            let declared = self.model.node(composite.node).child(Field::Parameters).unwrap_or(node);
            let diagnostic =
                Diagnostic::new(Code::CompositeArity, node.span(), arity(composite, invocation));
            return Some(
                diagnostic.with_related(declared.span(), "its parameters are declared here"),
            );
        }
        let mut parameters = composite.parameters.iter().enumerate();
        parameters
            .find_map(|(index, parameter)| self.wrong_argument(frame, index, parameter, node))
            .or_else(|| {
                let message = format!(
                    "Through its `operator` arguments, {} expands into itself without end.",
                    quoted(&composite.name)
                );
                self.repeats_a_caller(frame, call)
                    .then(|| Diagnostic::new(Code::CompositeRecursive, node.span(), message))
            })
    }

    fn spread(&self, argument: Argument, invocation: Node<'m>) -> Option<Node<'m>> {
        match argument {
            Argument::Written(id) => Some(self.model.node(id)).filter(|it| it.is(Kind::Spread)),
            Argument::DefParameter(id) => {
                self.model.node(id).child(Field::Pattern)?.is(Kind::Rest).then_some(invocation)
            }
            Argument::Topic(_) => None,
        }
    }

    fn wrong_argument(
        &mut self,
        frame: FrameId,
        index: usize,
        parameter: &Parameter,
        invocation: Node<'m>,
    ) -> Option<Diagnostic> {
        if parameter.kind == ParameterKind::Expression && parameter.declared_type.is_none() {
            return None;
        }
        let written = |argument| match argument {
            Argument::Written(id) => Some(self.model.node(id)),
            Argument::DefParameter(id) => self.model.node(id).child(Field::Pattern),
            Argument::Topic(_) => None,
        };
        let place = match self.argument(frame, index)?.0 {
            Argument::Written(id) => self.model.node(id),
            _ => invocation,
        };
        let given = written(self.first_given(frame, index)?);
        let is_composite = given
            .is_some_and(|it| matches!(self.model.meaning(it), Some(Meaning::Composite { .. })));
        let expected = match parameter.kind {
            ParameterKind::Expression => {
                let declared = parameter.declared_type.as_deref()?;
                let found = self.argument_constant(frame, index)?.conflicts_with(declared)?;
                format!("of type `{declared}`, and this is of type `{found}`")
            }
            ParameterKind::Type | ParameterKind::Function if is_composite => {
                "a value, and a composite is none. Declare the parameter as `operator`".to_owned()
            }
            ParameterKind::Type | ParameterKind::Function
                if !given.is_some_and(Node::is_dotted_name) =>
            {
                format!("the name of a {}, such as `Name` or `module.Name`", parameter.kind.name())
            }
            ParameterKind::Attribute if !given.is_some_and(Node::is_bare_property_name) => {
                "a bare property name, such as `price`".to_owned()
            }
            ParameterKind::Operator if !is_composite => "the name of a composite".to_owned(),
            _ => return None,
        };
        let message = format!("The argument for {} must be {expected}.", quoted(&parameter.name));
        let diagnostic = Diagnostic::new(Code::CompositeArgument, place.span(), message);
        Some(
            diagnostic.with_related(
                self.model.node(parameter.node).span(),
                "the parameter is declared here",
            ),
        )
    }

    /// One composite may appear twice in a chain of invocations, but not with the same operators.
    fn repeats_a_caller(&self, frame: FrameId, call: Call) -> bool {
        let parameters = self.model.composites[call.composite].parameters.iter().enumerate();
        let positions =
            parameters.filter(|(_, it)| it.kind == ParameterKind::Operator).map(|(index, _)| index);
        if positions.clone().next().is_none() {
            return false;
        }
        let operators = |frame| positions.clone().map(move |index| self.operator(frame, index));
        let mut callers =
            std::iter::successors(Some(call.caller), |&it| Some(self.frame(it).call?.caller));
        callers.any(|caller| {
            self.frame(caller).call.is_some_and(|it| it.composite == call.composite)
                && operators(caller).eq(operators(frame))
        })
    }
}

fn arity(composite: &Composite, invocation: &Invocation) -> String {
    let (least, most) = (composite.required_arguments(), composite.parameters.len());
    let takes = match (least, most) {
        (1, 1) => "1 argument".to_owned(),
        _ if least == most => format!("{most} arguments"),
        _ => format!("{least} to {most} arguments"),
    };
    let implicit = match invocation.arguments.first() {
        Some(Argument::Topic(_)) => ", counting the topic",
        Some(Argument::DefParameter(_)) => {
            ": a first stage is given all the parameters of its `def`"
        }
        _ => "",
    };
    format!(
        "The composite {} takes {takes} and gets {}{implicit}.",
        quoted(&composite.name),
        invocation.arguments.len()
    )
}
