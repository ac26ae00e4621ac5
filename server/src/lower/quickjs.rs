//! QuickJS forgets to give a `for (let …)` loop fresh bindings after `continue`, so closures from
//! two rounds share a variable. Code for it leaves the body through a labelled `break` instead.

use std::collections::HashMap;

use super::emitter::Emitter;
use crate::syntax::{Field, Kind, Node};

impl<'m> Emitter<'m> {
    pub fn avoid_continue(&mut self) {
        let model = self.model;
        if !model.text().contains("continue") {
            return;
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
                self.round_labels.extend([(jump.id(), label.clone()), (body.id(), label.clone())]);
                self.visit(jump);
            }
        }
    }

    /// Labels a loop's body, or emits a `continue`; says whether that was all of `node`.
    pub fn emit_round_label(&mut self, node: Node) -> bool {
        let Some(label) = self.round_labels.get(&node.id()).cloned() else { return false };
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
