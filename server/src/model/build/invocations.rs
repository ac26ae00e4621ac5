//! Finds the invocations of composites, and what their arguments are.

use super::Builder;
use crate::{
    model::{Argument, Callee, Invocation, Meaning, ParameterKind, StageId, style},
    syntax::{Field, Kind, Node},
};

impl Builder<'_> {
    pub(super) fn is_def_step(&self, node: Node) -> bool {
        let Some(array) = node.parent().filter(|it| it.is(Kind::Array)) else {
            return style::is_def_step(node);
        };
        *self.fan_outs.borrow_mut().entry(array.id()).or_insert_with(|| style::is_def_step(node))
    }

    pub(super) fn implicit_arguments(&self, id: StageId, is_tacit: bool) -> Vec<Argument> {
        let pipeline = &self.pipelines[id.pipeline];
        if !pipeline.is_def || id.index > 1 {
            return vec![Argument::Topic(id)];
        }
        let parameters = pipeline.whole(self.tree).child(Field::Parameters);
        let parameters = parameters.into_iter().flat_map(Node::operands);
        if is_tacit {
            parameters.map(|it| Argument::DefParameter(it.id())).collect()
        } else {
            parameters.take(1).map(|_| Argument::Topic(id)).collect()
        }
    }

    pub(super) fn callee(&self, invocation: Node) -> Option<Callee> {
        let name = invocation.child(Field::Callee).unwrap_or(invocation);
        match *self.meanings.get(&name.id()).filter(|_| !invocation.is_optional())? {
            Meaning::Composite { index } => Some(Callee::Composite(index)),
            Meaning::Parameter { composite, index } => {
                let kind = self.composites[composite].parameters[index].kind;
                (kind == ParameterKind::Operator).then_some(Callee::Operator(index))
            }
            _ => None,
        }
    }

    pub(super) fn invocation(&mut self, node: Node, mut arguments: Vec<Argument>) {
        let Some(callee) = self.callee(node) else { return };
        for written in node.argument_list().into_iter().flat_map(Node::operands) {
            if self.takes_attribute(callee, arguments.len()) {
                self.mark_attribute(written);
            }
            arguments.push(Argument::Written(written.id()));
        }
        self.invocations.insert(node.id(), Invocation { node: node.id(), callee, arguments });
    }

    fn takes_attribute(&self, callee: Callee, position: usize) -> bool {
        let Callee::Composite(index) = callee else { return false };
        let parameter = self.composites[index].parameters.get(position);
        parameter.is_some_and(|it| it.kind == ParameterKind::Attribute)
    }

    /// Whether `name` is a property name, and so no read, once the topic goes in before it.
    pub(super) fn is_shifted_attribute(&self, name: Node) -> bool {
        let Some(list) = name.parent().filter(|it| it.is(Kind::Arguments)) else { return false };
        let callee =
            list.parent().filter(|&call| self.is_def_step(call)).and_then(|it| self.callee(it));
        let position = || list.operands().take_while(|&it| it != name).count();
        let is_capture =
            |it: Node| matches!(self.meanings.get(&it.id()), Some(Meaning::Capture { .. }));
        is_capture(name) && callee.is_some_and(|it| self.takes_attribute(it, position() + 1))
    }

    pub(super) fn attribute_default(&mut self, parameter: Node) {
        let kind = parameter.child(Field::Kind).and_then(|it| ParameterKind::named(it.text()));
        if let (Some(ParameterKind::Attribute), Some(default)) =
            (kind, parameter.child(Field::Value))
        {
            self.mark_attribute(default);
        }
    }

    /// Takes back whatever `name` was thought to read.
    fn mark_attribute(&mut self, name: Node) {
        match self.meanings.get(&name.id()) {
            _ if !name.is_bare_property_name() => return,
            Some(Meaning::Parameter { .. } | Meaning::Topic { .. }) => return,
            Some(&Meaning::Capture { made_by, .. }) => {
                if let Some(reader) = self.stage_of(self.pipelines[made_by.pipeline].node, name) {
                    self.stage_mut(reader).capture_reads.retain(|&it| it != name.id());
                }
            }
            _ => {}
        }
        self.meanings.insert(name.id(), Meaning::Attribute);
    }
}
