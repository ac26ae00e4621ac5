//! The outline of a file.

use crate::{
    analysis::Analysis,
    syntax::{Field, Kind, Node},
    text::{Span, excerpt},
};

const LONGEST_LABEL: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Function,
    Def,
    Composite,
    Class,
    Constructor,
    Method,
    Property,
    Constant,
    Variable,
    Capture,
    Interface,
    TypeAlias,
    Enum,
    EnumMember,
    Namespace,
}

#[derive(Debug)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// The parameters, on one line.
    pub detail: Option<String>,
    pub span: Span,
    pub name_span: Span,
    /// Whether it is declared inside a function, a block or a pipeline.
    pub is_local: bool,
    pub children: Vec<Symbol>,
}

/// In source order.
pub fn symbols(analysis: &Analysis) -> Vec<Symbol> {
    let mut found = Vec::new();
    collect(analysis.recovered_model().tree.root(), false, &mut found);
    found
}

fn collect(node: Node, is_local: bool, found: &mut Vec<Symbol>) {
    let collect_inside = |found: &mut Vec<Symbol>| {
        let is_block = node.is(Kind::Block) && node.parent_kind() != Kind::Namespace;
        let is_local = is_local || node.kind().is_function() || node.kind().is_loop() || is_block;
        node.operands().for_each(|child| collect(child, is_local, found));
    };
    let symbol = |name: Node, kind, whole: Node| Symbol {
        name: one_line(name.text()),
        kind,
        detail: parameters(whole),
        span: whole.span(),
        name_span: name.span(),
        is_local: is_local || kind == SymbolKind::Capture,
        children: Vec::new(),
    };
    match declared(node).filter(|(name, _)| !name.text().trim().is_empty()) {
        Some((pattern, kind))
            if matches!(pattern.kind(), Kind::ArrayPattern | Kind::ObjectPattern) =>
        {
            let names = pattern.declared_names().filter(|it| !it.span().is_empty());
            found.extend(names.map(|name| symbol(name, kind, name)));
            collect_inside(found);
        }
        Some((name, kind)) => {
            let mut symbol = symbol(name, kind, node);
            collect_inside(&mut symbol.children);
            found.push(symbol);
        }
        None => collect_inside(found),
    }
}

/// The name or pattern that `node` declares.
fn declared(node: Node) -> Option<(Node, SymbolKind)> {
    use SymbolKind::*;
    let named = |kind| Some((node.child(Field::Name)?, kind));
    let of_value = || match node.child(Field::Value)?.unwrapped().kind() {
        Kind::Arrow | Kind::Function => Some(Function),
        Kind::Class => Some(Class),
        _ => None,
    };
    match node.kind() {
        Kind::FunctionDeclaration | Kind::FunctionSignature => named(Function),
        Kind::Interface => named(Interface),
        Kind::TypeAlias => named(TypeAlias),
        Kind::Enum => named(Enum),
        Kind::EnumMember => named(EnumMember),
        Kind::Namespace => {
            let name = node.child(Field::Name).or(node.child(Field::Source));
            Some((name.or(node.token("global"))?, Namespace))
        }
        Kind::PropertySignature | Kind::MethodSignature if !is_listed_member(node) => None,
        Kind::PropertySignature => named(Property),
        Kind::Def => named(Def),
        Kind::Composite => named(Composite),
        Kind::ClassDeclaration => named(Class),
        Kind::Stage => named(Capture),
        Kind::Method | Kind::MethodSignature
            if node.token("get").or(node.token("set")).is_some() =>
        {
            named(Property)
        }
        Kind::Method | Kind::MethodSignature => {
            let is_constructor = node.parent_kind() == Kind::ClassBody
                && node.child(Field::Name)?.text() == "constructor";
            named(if is_constructor { Constructor } else { Method })
        }
        Kind::FieldDefinition => Some((node.child(Field::Property)?, Property)),
        Kind::Pair => of_value().and_then(|kind| Some((node.child(Field::Key)?, kind))),
        Kind::Export => of_value().and_then(|kind| Some((node.token("default")?, kind))),
        Kind::Declarator => {
            let keyword = node.parent()?.children().next()?.text();
            let plain = if matches!(keyword, "let" | "var") { Variable } else { Constant };
            named(of_value().unwrap_or(plain))
        }
        _ => None,
    }
}

/// Whether a signature belongs to a declaration, and is no index signature.
fn is_listed_member(member: Node) -> bool {
    use Kind::*;
    let owner = member.ancestors().nth(2).map(Node::kind);
    matches!(owner, Some(Interface | TypeAlias | Class | ClassDeclaration))
        && member.token("[").is_none()
}

fn parameters(node: Node) -> Option<String> {
    let function = node.child(Field::Value).map_or(node, Node::unwrapped);
    Some(one_line(function.child(Field::Parameters)?.text()))
}

fn one_line(text: &str) -> String {
    let words: Vec<_> = text.split_whitespace().take(LONGEST_LABEL).collect();
    excerpt(&words.join(" "), LONGEST_LABEL)
}
