//! The annotations of a `def`, in TypeScript's spelling.

use super::Emitter;
use crate::syntax::{Field, Kind, Node};

/// `Name[T]` gives these an argument. Other types it indexes, as in TypeScript.
const GENERICS: [&str; 8] = [
    "Array",
    "AsyncGenerator",
    "AsyncIterable",
    "Generator",
    "Iterable",
    "Promise",
    "ReadonlyArray",
    "Set",
];

impl<'m> Emitter<'m> {
    /// Writes `: T` for a parameter that has a type.
    pub fn parameter_annotation(&mut self, parameter: Node<'m>) {
        let Some(written) = parameter.child(Field::Type) else { return };
        // A rest parameter may be given the type of each argument.
        let is_of_each = parameter.child(Field::Pattern).is_some_and(|it| it.is(Kind::Rest))
            && self.counterpart(written).is_some_and(|it| !it.contains('<'));
        self.write(written, if is_of_each { ": Array<" } else { ": " });
        self.def_type(written);
        self.write(written, if is_of_each { ">" } else { "" });
    }

    /// The type of an `async def` may be that of the promise or of its value.
    pub(super) fn return_annotation(&mut self, def: Node<'m>) {
        let Some(written) = def.child(Field::ReturnType) else { return };
        let is_promise = written.children().next().is_some_and(|it| it.text() == "Promise");
        let is_of_value = def.token("async").is_some() && !is_promise;
        self.write(written, if is_of_value { ": Promise<" } else { ": " });
        self.def_type(written);
        self.write(written, if is_of_value { ">" } else { "" });
    }

    fn def_type(&mut self, node: Node<'m>) {
        if let Some(counterpart) = self.counterpart(node) {
            let is_in_suffix = counterpart.contains('|') && node.parent_kind() != Kind::Def;
            let (open, close) = if is_in_suffix { ("(", ")") } else { ("", "") };
            return self.write(node, &format!("{open}{counterpart}{close}"));
        }
        match node.kind() {
            Kind::LookupType if self.has_type_arguments(node) => self.generic(node),
            _ if node.is_leaf() || node.is(Kind::TypeQuery) => self.place(node),
            _ => self.children_with(node, |emitter, child| {
                emitter.def_type(child);
                if emitter.position.one_line && child.lacks_semicolon() {
                    emitter.write(child, ";");
                }
            }),
        }
    }

    fn has_type_arguments(&self, lookup: Node) -> bool {
        let mut operands = lookup.operands();
        let (Some(name), count) = (operands.next(), operands.clone().count()) else { return false };
        count > 1
            || GENERICS.contains(&name.text())
            || lookup.operands().any(|it| self.counterpart(it).is_some())
    }

    fn generic(&mut self, lookup: Node<'m>) {
        let name = lookup.children().next();
        let counterpart = name.and_then(|it| self.counterpart(it)?.split_once('<')).map(|it| it.0);
        self.children_with(lookup, |emitter, child| match (child.text(), counterpart) {
            (_, Some(counterpart)) if Some(child) == name => emitter.write(child, counterpart),
            ("[", _) => emitter.write(child, "<"),
            ("]", _) => emitter.write(child, ">"),
            (",", Some("Array")) => emitter.write(child, " |"),
            _ => emitter.def_type(child),
        });
    }

    /// For Pipe's own names of types, unless the file declares one of them.
    fn counterpart(&self, node: Node) -> Option<&'static str> {
        let is_use = node.is(Kind::TypeName) && node.field() != Field::Module;
        let counterpart = match is_use.then(|| node.text())? {
            "int" | "float" => "number",
            "str" => "string",
            "bool" => "boolean",
            "list" => "Array<any>",
            "dict" => "Record<string, any>",
            "None" => "null | undefined | void",
            _ => return None,
        };
        self.model.scopes().resolve(node).is_none().then_some(counterpart)
    }
}
