//! JavaScript for a checker, which must see every line once and no mistake twice.

use crate::{
    diagnostics::Diagnostic,
    lower::{
        Lowered,
        emit::{Emitter, Place, Shape},
        output::Output,
    },
    model::Model,
    syntax::{Field, Kind, Node, Precedence},
};

/// Also gives the mistakes that expanding has found.
pub fn for_checking(model: &Model) -> (Lowered, Vec<Diagnostic>) {
    let mut emitter = Emitter::new(model, Output::Checking);
    emitter.program();
    (emitter.out.finish(), emitter.expansions.into_mistakes())
}

impl<'m> Emitter<'m> {
    /// A name where the source has a mistake that is reported already.
    pub fn filler(&mut self, node: Node) -> Shape {
        if !self.output.is_checked() {
            self.copy(node.span());
            return None;
        }
        let name = self.names.generated(None);
        self.text(node, &name, Precedence::Member)
    }

    /// Lets a checker see inside another proposal's syntax.
    pub fn stand_in(&mut self, node: Node<'m>) -> Shape {
        self.write(node, "(");
        self.children_with(node, |emitter, child| match child.text() {
            "do" => emitter.write(child, "async function* ()"),
            "::" => {
                emitter.write(child, if child.span().start == node.span().start { "" } else { "," })
            }
            _ => emitter.place(child),
        });
        self.text(node, ")", Precedence::Member)
    }

    pub fn composite_as_function(&mut self, node: Node<'m>) {
        self.children_with(node, |emitter, part| match part.kind() {
            Kind::Token => emitter.write(part, "const"),
            Kind::Identifier => {
                emitter.copy(part.span());
                emitter.write(part, " = async function* ");
            }
            Kind::Block => {
                emitter.place(part);
                emitter.write(part, ";");
            }
            Kind::Parameters => emitter.hosted(Place::Isolated, part, |emitter| {
                emitter.children_with(part, |emitter, parameter| {
                    let Some(name) = parameter.child(Field::Name) else {
                        return emitter.place(parameter);
                    };
                    emitter.copy(name.span());
                    if let Some(default) = parameter.child(Field::Value) {
                        emitter.write(default, " = ");
                        emitter.place(default);
                    }
                });
            }),
            _ => emitter.place(part),
        });
    }
}
