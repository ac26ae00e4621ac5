//! The imports that a file needs, though TypeScript finds no use of them in its shadow.

use crate::{
    model::{BindingKind, Model},
    syntax::{Kind, Node},
    text::{Span, is_in_word},
};

/// What JSX may be compiled to, and what is passed to a composite that drops it.
pub fn unseen_uses(model: &Model, has_config: bool) -> Vec<String> {
    let root = model.tree.root();
    let mut names = Vec::new();
    if root.descendants().any(|it| matches!(it.kind(), Kind::JsxElement | Kind::JsxSelfClosing)) {
        let comments = model.tree.comments_in(Span::new(0, model.text().len()));
        let words: Vec<_> =
            comments.iter().flat_map(|it| model.text()[it.range()].split_whitespace()).collect();
        let pragmas = words
            .windows(2)
            .filter(|it| matches!(it[0].trim_start_matches(['/', '*']), "@jsx" | "@jsxFrag"));
        names.extend(pragmas.filter_map(|it| it[1].split(|it| !is_in_word(it)).next()));
        // Without a configuration, nothing says that Babel does not need it.
        names.extend((!has_config).then_some("React"));
    }
    if !model.composites.is_empty() {
        let arguments = root
            .descendants()
            .filter(|it| model.invocation(*it).is_some())
            .flat_map(|it| it.descendants());
        let is_imported = |it: &Node| {
            it.is_variable()
                && model.scopes().resolve(*it).is_some_and(|it| it.kind == BindingKind::Import)
        };
        names.extend(arguments.filter(is_imported).map(Node::text));
    }
    names.retain(|it| model.variables().ordinary.contains(*it));
    names.into_iter().map(str::to_owned).collect()
}
