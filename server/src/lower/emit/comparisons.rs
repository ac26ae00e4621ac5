//! In TypeScript `a < b > (c)` is a call. Two comparisons can come to look like that once a name or
//! a value stands for a topic, so the first is put in parentheses.

use rustc_hash::FxHashSet;

use crate::{
    model::Model,
    syntax::{Field, Kind, Node, NodeId},
    text::line_breaks,
};

pub fn mistakable_comparisons(model: &Model) -> FxHashSet<NodeId> {
    let mut found = FxHashSet::default();
    if !model.options.grammar.has_types() {
        return found;
    }
    let pipelines = model.pipelines.iter().map(|it| model.node(it.node));
    let edited = pipelines.chain(model.meanings().map(|(name, _)| name));
    let statements: FxHashSet<_> = edited.map(|it| it.statement().id()).collect();
    for statement in statements.into_iter().map(|id| model.node(id)) {
        let inside = statement.descendants_where(|it| !it.is(Kind::Block));
        let compare = |operator| {
            inside.clone().filter(move |it| it.is(Kind::Binary) && it.operator() == operator)
        };
        if compare(">").any(|it| could_end_type_arguments(model, it)) {
            found.extend(compare("<").map(Node::id));
        }
    }
    found
}

fn could_end_type_arguments(model: &Model, comparison: Node) -> bool {
    let parts = (comparison.child(Field::Operator), comparison.child(Field::Right));
    let (Some(operator), Some(right)) = parts else { return false };
    right.text().starts_with(['(', '`', '/'])
        || !model.is_plain(right)
        || line_breaks(&model.text()[operator.span().end..right.span().start]).next().is_some()
}
