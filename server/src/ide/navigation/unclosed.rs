//! The scopes of half-typed code. The parser leaves an unclosed function or block as loose tokens in
//! one error node, where its parameters and variables would pass for those outside it.

use std::collections::HashMap;

use crate::{
    model::{Binding, BindingKind},
    syntax::{Field, Kind, Node, Tree},
    text::Span,
};

/// The bindings of each name, with the text in which each is seen.
#[derive(Default)]
pub struct Unclosed(HashMap<String, Vec<(Span, Binding)>>);

/// An open bracket, or the body of an arrow function.
struct Frame<'t> {
    start: usize,
    is_arrow: bool,
    names: Vec<(Node<'t>, BindingKind)>,
}

impl Unclosed {
    pub fn new(tree: &Tree) -> Self {
        let mut unclosed = Self::default();
        let nodes = tree.root().descendants_where(Node::is_unparsed);
        nodes.filter(|it| it.is(Kind::Error)).for_each(|error| unclosed.read(error));
        unclosed
    }

    /// What `name` refers to, given what the tree's own scopes have `found`.
    pub fn resolve(&self, name: Node, found: Option<Binding>) -> Option<Binding> {
        let bindings = self.0.get(name.name().as_ref()).into_iter().flatten();
        let around = bindings.filter(|(seen_in, binding)| {
            let is_type = binding.kind == BindingKind::Type;
            seen_in.contains(name.span())
                && (is_type == name.is(Kind::TypeName) || binding.kind == BindingKind::Class)
        });
        let Some(&(seen_in, loose)) = around.min_by_key(|(seen_in, _)| seen_in.len()) else {
            return found;
        };
        let is_nearer = |it: &Binding| seen_in.contains(name.tree().node(it.scope).span());
        found.filter(is_nearer).or(Some(loose))
    }

    fn read(&mut self, error: Node) {
        let mut open: Vec<Frame> = Vec::new();
        let outside = error.parent().unwrap_or(error);
        for child in error.children() {
            let token = if child.is(Kind::Token) { child.text() } else { "" };
            match token {
                "{" | "(" | "[" | "${" | "=>" => open.push(Frame::opened_by(child)),
                "}" | ")" | "]" | "," | ";" => {
                    while let Some(arrow) = open.pop_if(|it| it.is_arrow) {
                        self.close(arrow, child.span().end, error);
                    }
                    if let Some(bracket) = open.pop_if(|_| !matches!(token, "," | ";")) {
                        self.close(bracket, child.span().end, error);
                    }
                }
                _ => match open.last_mut() {
                    Some(frame) => frame.names.extend(declared_by(child)),
                    // The tree's scopes have the whole declarations at this level.
                    None if token.is_empty() => {}
                    None => self.declare(declared_by(child), outside.span(), outside),
                },
            }
        }
        for frame in open {
            self.close(frame, error.span().end, error);
        }
    }

    fn close(&mut self, frame: Frame, end: usize, error: Node) {
        self.declare(frame.names, Span::new(frame.start, end), error);
    }

    fn declare(&mut self, names: Vec<(Node, BindingKind)>, seen_in: Span, scope: Node) {
        for (name, kind) in names {
            let binding = Binding { kind, declaration: name.id(), scope: scope.id() };
            self.0.entry(name.name().into_owned()).or_default().push((seen_in, binding));
        }
    }
}

impl<'t> Frame<'t> {
    fn opened_by(token: Node<'t>) -> Self {
        let is_arrow = token.is_token("=>");
        let mut before =
            std::iter::successors(token.previous_sibling(), |it| it.previous_sibling());
        let parameters = (before.find(|it| !it.is(Kind::TypeAnnotation)))
            .filter(|it| is_arrow || it.is(Kind::Parameters));
        let generics =
            before.next().filter(|it| parameters.is_some() && it.is(Kind::TypeParameters));
        let types = generics.into_iter().flat_map(Node::operands);
        let types = types.filter_map(|it| Some((it.child(Field::Name)?, BindingKind::Type)));
        let names = parameters.into_iter().flat_map(Node::declared_names);
        Self {
            start: generics.or(parameters).unwrap_or(token).span().start,
            is_arrow,
            names: names.map(|it| (it, BindingKind::Parameter)).chain(types).collect(),
        }
    }
}

/// The names of a whole declaration, or those after a declaration's loose keyword.
fn declared_by(node: Node) -> Vec<(Node, BindingKind)> {
    let kind = match node.children().next().unwrap_or(node).text() {
        "const" => BindingKind::Const,
        "let" => BindingKind::Let,
        "var" => BindingKind::Var,
        "class" => BindingKind::Class,
        "function" | "async" if !node.is_token("async") => BindingKind::Function,
        _ => return Vec::new(),
    };
    let patterns = match node.kind() {
        Kind::Token => Vec::from_iter(node.next_sibling()),
        Kind::Lexical | Kind::Var => node.operands().collect(),
        kind if kind.declares() => vec![node],
        _ => Vec::new(),
    };
    let patterns = patterns.into_iter().map(|it| it.child(Field::Name).unwrap_or(it));
    patterns.flat_map(Node::declared_names).map(|name| (name, kind)).collect()
}
