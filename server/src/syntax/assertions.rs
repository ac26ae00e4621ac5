//! The grammar reads `x as name |> f` as a capture in every dialect. Where it is none, this makes
//! it TypeScript's assertion.

use super::{Field, Kind, NodeId, Precedence, build::Builder};

/// TypeScript's own words for a type.
pub fn type_words() -> impl Iterator<Item = &'static str> {
    const WORDS: &str = "any bigint boolean const false never null number object string symbol \
        this true undefined unknown void";
    WORDS.split(' ')
}

pub fn is_type_word(word: &str) -> bool {
    type_words().any(|it| it == word)
}

/// Whether `as word` before a stage is a capture in TypeScript.
pub fn can_name_capture(word: &str) -> bool {
    word.starts_with(|it: char| !it.is_uppercase() && !it.is_numeric()) && !is_type_word(word)
}

impl Builder<'_> {
    pub fn with_assertions(&mut self, chain: &[NodeId]) -> Vec<NodeId> {
        let mut items = Vec::with_capacity(chain.len());
        for &item in chain {
            let name = self.tree.node(item);
            let is_type =
                !self.grouping.has_captures || name.name().starts_with(char::is_uppercase);
            match *items.as_slice() {
                [.., value, keyword] if is_type && self.tree.node(keyword).is_token("as") => {
                    items.truncate(items.len() - 2);
                    self.data_mut(item).kind = Kind::TypeName;
                    items.push(self.asserted(value, keyword, item));
                }
                _ => items.push(item),
            }
        }
        items
    }

    /// `as` binds as `<` does, so it takes only the last operand of a looser expression.
    fn asserted(&mut self, value: NodeId, keyword: NodeId, name: NodeId) -> NodeId {
        let node = self.tree.node(value);
        let is_looser = node.is(Kind::Ternary)
            || (node.is(Kind::Binary)
                && Precedence::of_operator(node.operator()) < Precedence::Relation);
        if let Some(&last) = node.child_ids().last().filter(|_| is_looser) {
            let last = self.asserted(last, keyword, name);
            return self.with_last_child(value, last);
        }
        let parts =
            [self.with_field(value, Field::Argument), keyword, self.with_field(name, Field::Type)];
        self.group(Kind::Assertion, &parts)
    }
}
