//! What can be wrong with an invocation.

use super::frame::{Call, FrameId};
use crate::{
    diagnostics::{Code, Diagnostic, quoted},
    lower::emit::Emitter,
    model::{Argument, Composite, Invocation, Meaning, Parameter, ParameterKind},
    syntax::{Field, Kind, Node},
};

impl<'m> Emitter<'m> {
    pub(super) fn mistake(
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
