//! Which properties a file assigns, as far as its text shows.

use rustc_hash::FxHashSet;

use super::Model;
use crate::syntax::{Field, Kind, Node};

#[derive(Debug, Default)]
pub struct AssignedProperties {
    /// Of any object, since two names can stand for one.
    keys: FxHashSet<String>,
    /// The names of objects that get a computed key, or go through `Object.assign` and its kin.
    objects: FxHashSet<String>,
    globals: FxHashSet<String>,
}

impl AssignedProperties {
    pub(super) fn new(model: &Model) -> Self {
        let mut assigned = Self::default();
        let is_target = |it: Node| it.is_written() || it.is_operand_of("delete");
        let composites_assign = model.composites_assign();
        for node in model.tree.root().descendants() {
            let is_given = composites_assign && model.is_placed_by_composite(node);
            match node.kind() {
                Kind::Member | Kind::Subscript if is_given || is_target(node) => assigned.add(node),
                Kind::Identifier if is_given => drop(assigned.keys.insert(node.name().into())),
                Kind::Call => {
                    assigned.objects.extend(altered_object(node).map(|it| it.name().into()))
                }
                _ => {}
            }
        }
        assigned
    }

    fn add(&mut self, target: Node) {
        let object = target.child(Field::Object).map(|it| it.unwrapped().name());
        let object = object.unwrap_or_default();
        let quoted = target.child(Field::Index).filter(|it| it.is(Kind::String));
        let Some(key) = target.child(Field::Property).or(quoted) else {
            self.objects.insert(object.into());
            return;
        };
        let key = key.name().trim_matches(['"', '\'']).to_owned();
        if matches!(object.as_ref(), "globalThis" | "window" | "self" | "global") {
            self.globals.insert(key.clone());
        }
        self.keys.insert(key);
    }

    pub fn has(&self, object: Node, key: Node) -> bool {
        self.keys.contains(key.name().as_ref()) || self.objects.contains(object.name().as_ref())
    }

    /// Whether `name` is assigned as a property of the global object.
    pub fn has_global(&self, name: Node) -> bool {
        self.globals.contains(name.name().as_ref())
    }
}

fn altered_object(call: Node) -> Option<Node> {
    let callee = call.child(Field::Callee)?.text();
    let method = callee.strip_prefix("Object.").or(callee.strip_prefix("Reflect."))?;
    let alters = matches!(method, "assign" | "set" | "setPrototypeOf" | "deleteProperty")
        || method.starts_with("definePropert");
    call.argument_list()?.operands().next().filter(|it| alters && it.is(Kind::Identifier))
}
