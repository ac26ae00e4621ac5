//! QuickJS forgets to give a `for (let …)` loop fresh bindings after `continue`, so closures from
//! two rounds share a variable. Code for it leaves the body through a labelled `break` instead.

use std::collections::HashMap;

use crate::{
    lower::{Lowered, emit::Emitter, output::Output},
    model::Model,
    syntax::{Field, Kind, Node, NodeId},
};

/// The label for a loop's body, by that body and by each `continue` that leaves it.
#[derive(Default)]
pub struct RoundLabels(HashMap<NodeId, String>);

pub fn for_quickjs(model: &Model) -> Lowered {
    let mut emitter = Emitter::new(model, Output::Running);
    emitter.output = Output::Embedded(emitter.avoid_continue());
    emitter.file()
}

impl<'m> Emitter<'m> {
    pub(super) fn avoid_continue(&mut self) -> RoundLabels {
        let (model, mut rounds) = (self.model, RoundLabels::default());
        if !model.text().contains("continue") {
            return rounds;
        }
        let mut labels = HashMap::new();
        let jumps = model.tree.root().descendants().filter(|it| it.is(Kind::Jump));
        for jump in jumps.filter(|it| it.token("continue").is_some()) {
            let Some(target) = target_of(jump) else { continue };
            let Some(body) = target.child(Field::Body) else { continue };
            let label = labels.entry(body.id()).or_insert_with(|| {
                let initializer = target.child(Field::Initializer);
                let has_let = initializer.is_some_and(|it| it.token("let").is_some());
                let has_closure = || target.descendants().any(Node::is_deferred);
                ((has_let && has_closure()) || self.needs_binding_per_round(target))
                    .then(|| self.names.generated(Some("round")))
            });
            if let Some(label) = label {
                rounds.0.extend([(jump.id(), label.clone()), (body.id(), label.clone())]);
                self.visit(jump);
            }
        }
        rounds
    }

    /// Labels a loop's body, or emits a `continue`; says whether that was all of `node`.
    pub fn emit_round_label(&mut self, node: Node) -> bool {
        let (Output::Embedded(rounds) | Output::Tracing(_, rounds)) = &self.output else {
            return false;
        };
        let Some(label) = rounds.0.get(&node.id()).cloned() else { return false };
        if node.parent_kind().is_loop()
            && target_of(node).is_none_or(|it| Some(it) == node.parent())
        {
            self.write(node, &format!("{label}: "));
        }
        let is_jump = node.token("continue").is_some();
        if is_jump {
            self.write(node, &format!("break {label};"));
            self.pad_to_line_of(node.span().end);
        }
        is_jump
    }
}

fn target_of(jump: Node) -> Option<Node> {
    jump.token("continue")?;
    let label = jump.operands().next().map(Node::name);
    jump.ancestors().filter(|it| it.kind().is_loop()).find(|candidate| {
        let mut labels = candidate.ancestors().skip(1).take_while(|it| it.is(Kind::Labeled));
        label.is_none() || labels.any(|it| it.children().next().map(Node::name) == label)
    })
}
