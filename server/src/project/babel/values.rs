//! What an expression in a configuration stands for, as far as its text shows.
//!
//! A value is a node. One that cannot be worked out stands for itself, a package is the string that
//! names it, and a file without a default export is its root.

use super::scripts::{Scripts, changed_by};
use crate::syntax::{Field, Kind, Node};

impl Scripts {
    /// Each value that `node` may have.
    pub fn values<'s>(&'s self, node: Node<'s>) -> Vec<Node<'s>> {
        let all = || self.sources(node).map(|it| self.values_of_all(it));
        self.step(all).flatten().unwrap_or_else(|| vec![node])
    }

    fn values_of_all<'s>(&'s self, nodes: Vec<Node<'s>>) -> Vec<Node<'s>> {
        nodes.into_iter().flat_map(|it| self.values(it)).collect()
    }

    pub fn value<'s>(&'s self, node: Node<'s>) -> Option<Node<'s>> {
        <[_; 1]>::try_from(self.values(node)).ok().map(|[only]| only)
    }

    /// The expressions that `node` takes its value from.
    pub fn sources<'s>(&'s self, node: Node<'s>) -> Option<Vec<Node<'s>>> {
        let sides = |fields: &[Field]| fields.iter().filter_map(|&it| node.child(it)).collect();
        let found = match node.kind() {
            Kind::Parenthesized | Kind::Await | Kind::Sequence => {
                vec![node.operands().next_back()?]
            }
            Kind::Ternary => sides(&[Field::Consequence, Field::Alternative]),
            Kind::Assignment => sides(&[Field::Right]),
            Kind::Binary => match node.operator() {
                "&&" => sides(&[Field::Right]),
                "||" | "??" => sides(&[Field::Left, Field::Right]),
                _ => return None,
            },
            Kind::Identifier | Kind::Shorthand => self.bound(self.declaration(node)?)?,
            Kind::Member => {
                self.member(node.child(Field::Object)?, node.child(Field::Property)?.text())?
            }
            Kind::Call => self.called(node)?,
            Kind::Program => self.default_export(node),
            _ => return None,
        };
        Some(found).filter(|it| !it.is_empty() && self.spend(it.len()).is_some())
    }

    fn bound<'s>(&'s self, name: Node<'s>) -> Option<Vec<Node<'s>>> {
        let parent = name.parent()?;
        if let Some(import) = name.ancestors().find(|it| it.is(Kind::Import)) {
            let module = self.module(import.child(Field::Source)?);
            return match parent.kind() {
                Kind::ImportSpecifier if module.is(Kind::Program) => {
                    Some(self.property(module, parent.child(Field::Name)?.text()))
                }
                _ => Some(vec![module]),
            };
        }
        match parent.kind() {
            Kind::FunctionDeclaration => Some(vec![parent]),
            Kind::Declarator => {
                let assigned = self.changes_of(name).filter_map(|it| it.child(Field::Right));
                Some(parent.child(Field::Value).into_iter().chain(assigned).collect())
            }
            Kind::ObjectPattern if parent.parent_kind() == Kind::Declarator => {
                self.member(parent.parent()?.child(Field::Value)?, name.text())
            }
            _ => None,
        }
    }

    fn changes_of<'s>(&'s self, declared: Node<'s>) -> impl Iterator<Item = Node<'s>> {
        let changes = self.of(declared).changes(declared.text());
        changes
            .filter(move |&it| changed_by(it).and_then(|it| self.declaration(it)) == Some(declared))
    }

    fn member<'s>(&'s self, object: Node<'s>, name: &str) -> Option<Vec<Node<'s>>> {
        let mut found = Vec::new();
        for object in self.values(object) {
            let members = self.property(object, name);
            if members.is_empty() && (name == "default" || is_module(object)) {
                found.push(object);
            } else {
                found.extend(Some(members).filter(|it| !it.is_empty())?);
            }
        }
        Some(found)
    }

    fn called<'s>(&'s self, call: Node<'s>) -> Option<Vec<Node<'s>>> {
        let callee = call.child(Field::Callee)?;
        let first = || arguments(call).next();
        match callee.text() {
            "require" | "import" => Some(vec![self.module(first()?)]),
            "require.resolve" | "import.meta.resolve" | "Object.freeze" | "defineConfig" => {
                Some(vec![first()?])
            }
            _ => self.value(callee).filter(|it| it.kind().is_function()).map(|it| self.results(it)),
        }
    }

    /// The root of a file of the project, or else the specifier.
    fn module<'s>(&'s self, specifier: Node<'s>) -> Node<'s> {
        let path = self.text(specifier).or_else(|| Some(unquoted(specifier)?.to_owned()));
        let path = path.filter(|it| it.starts_with('.') || std::path::Path::new(it).is_absolute());
        let script = path.and_then(|it| self.find(&self.of(specifier).folder().join(it)));
        script.map_or(specifier, |it| it.root())
    }

    fn default_export<'s>(&'s self, root: Node<'s>) -> Vec<Node<'s>> {
        let script = self.of(root);
        if !script.is_code {
            return root.descendants().find(|it| it.is(Kind::Object)).into_iter().collect();
        }
        self.spend(root.children().len());
        let exports = root.operands().filter(|it| it.is(Kind::Export));
        let exported = exports.filter(|it| it.token("default").is_some());
        let exported = exported.filter_map(|it| it.operands().next_back());
        let mut assignments: Vec<_> = script.changes("module.exports").collect();
        if assignments.is_empty() {
            assignments.extend(script.changes("exports"));
        }
        let mut found: Vec<_> = exported.collect();
        found.extend(assignments.iter().filter_map(|it| it.child(Field::Right)));
        if found.is_empty() { self.named_export(root, "default") } else { found }
    }

    fn named_export<'s>(&'s self, root: Node<'s>, name: &str) -> Vec<Node<'s>> {
        self.spend(root.children().len());
        let exports = root.operands().filter(|it| it.is(Kind::Export));
        let parts = exports.flat_map(|it| it.operands()).flat_map(|it| it.operands().chain([it]));
        let declared = parts.filter(|it| it.kind().declares() || it.is(Kind::ExportSpecifier));
        let declared = declared.filter_map(|it| {
            let local = it.child(Field::Name)?;
            (it.child(Field::Alias).unwrap_or(local).text() == name).then_some(local)
        });
        let assignments = ["exports", "module.exports"]
            .into_iter()
            .flat_map(|it| self.of(root).changes(&format!("{it}.{name}")));
        declared.chain(assignments.filter_map(|it| it.child(Field::Right))).collect()
    }

    /// What a function may return.
    pub fn results<'s>(&'s self, function: Node<'s>) -> Vec<Node<'s>> {
        let Some(body) = function.child(Field::Body) else { return Vec::new() };
        if !body.is(Kind::Block) {
            return vec![body];
        }
        let inside = body.descendants_where(|it| !it.kind().is_function());
        let returns = inside.take_while(|_| self.spend(1).is_some());
        returns.filter(|it| it.is(Kind::Return)).filter_map(|it| it.operands().next()).collect()
    }

    /// The expressions that may give an object its property, with each `...` that is not understood.
    pub fn property<'s>(&'s self, object: Node<'s>, name: &str) -> Vec<Node<'s>> {
        let mut found = Vec::new();
        if object.is(Kind::Program) {
            found = self.named_export(object, name);
            if found.is_empty() {
                let exports = self.values(object).into_iter().filter(|it| it.is(Kind::Object));
                found.extend(exports.flat_map(|it| self.property(it, name)));
            }
        }
        let members = object.operands().rev().filter(|_| object.is(Kind::Object));
        for member in members.take_while(|_| self.spend(1).is_some()) {
            if key(member) == Some(name) {
                found.push(member.child(Field::Value).unwrap_or(member));
                break;
            }
            let Some(spread) = spread(member) else { continue };
            let mut is_settled = true;
            for value in self.values(spread) {
                let inner = self.step(|| self.property(value, name));
                match inner.filter(|_| value.is(Kind::Object) || value.is(Kind::Program)) {
                    Some(inner) => {
                        is_settled &= inner.iter().any(|it| !it.is(Kind::Spread));
                        found.extend(inner);
                    }
                    None => {
                        is_settled = false;
                        found.extend((!is_nothing(value)).then_some(member));
                    }
                }
            }
            if is_settled {
                break;
            }
        }
        found
    }

    /// As [`Self::property`], with only what the text shows.
    pub fn shown<'s>(&'s self, object: Node<'s>, name: &str) -> Vec<Node<'s>> {
        self.property(object, name).into_iter().filter(|it| !it.is(Kind::Spread)).collect()
    }

    /// The items of a list, with those that are added later. What is no list is its own one item.
    pub fn items<'s>(&'s self, list: Node<'s>) -> Vec<Node<'s>> {
        let flattened = |item| spread(item).map_or_else(|| vec![item], |it| self.items(it));
        let all = || {
            let method = list.child(Field::Callee).filter(|it| it.is(Kind::Member));
            let method =
                method.and_then(|it| it.child(Field::Object).zip(it.child(Field::Property)));
            let mut found: Vec<_> = match method.map(|(object, name)| (object, name.text())) {
                _ if list.is(Kind::Array) => list.operands().flat_map(flattened).collect(),
                Some((object, "filter")) => self.items(object),
                Some((object, "concat")) => [object]
                    .into_iter()
                    .chain(arguments(list))
                    .flat_map(|it| self.items(it))
                    .collect(),
                // A package may export any list.
                _ if is_module(list) => list.parent().into_iter().collect(),
                _ => match self.sources(list) {
                    Some(sources) => sources.into_iter().flat_map(|it| self.items(it)).collect(),
                    None => vec![list],
                },
            };
            let declared = Some(list).filter(|it| it.kind().is_name());
            if let Some(declared) = declared.and_then(|it| self.declaration(it)) {
                found.extend(self.changes_of(declared).flat_map(arguments).flat_map(flattened));
            }
            self.spend(found.len()).map(|()| found)
        };
        self.step(all).flatten().unwrap_or_else(|| vec![list])
    }
}

pub fn arguments(call: Node) -> impl DoubleEndedIterator<Item = Node> {
    call.argument_list().into_iter().flat_map(Node::operands)
}

fn spread(node: Node) -> Option<Node> {
    node.operands().next().filter(|_| node.is(Kind::Spread))
}

/// Whether this is the string in an import or a `require`, which stands for what it loads.
pub fn is_module(node: Node) -> bool {
    let callee = || node.parent()?.parent()?.child(Field::Callee);
    let is_loaded = || callee().is_some_and(|it| matches!(it.text(), "require" | "import"));
    node.is(Kind::String) && (node.field() == Field::Source || is_loaded())
}

pub fn is_nothing(node: Node) -> bool {
    matches!(node.text(), "false" | "null" | "undefined")
}

pub fn unquoted<'s>(node: Node<'s>) -> Option<&'s str> {
    let text = node.text();
    text.get(1..text.len().checked_sub(1)?).filter(|_| node.is(Kind::String))
}

/// The key of a member of an object.
pub fn key<'s>(member: Node<'s>) -> Option<&'s str> {
    match member.kind() {
        Kind::Shorthand => Some(member.text()),
        Kind::Method => member.child(Field::Name).map(Node::text),
        Kind::Pair => member.child(Field::Key).map(|key| unquoted(key).unwrap_or(key.text())),
        _ => None,
    }
}
