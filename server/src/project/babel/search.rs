//! Finds what a program gives Babel, wherever in its code that stands.

use std::mem;

use super::{
    conditions::Syntax,
    findings::{Configuration, Finding, Scope},
    options::{Place, Reader, effect_of},
    scripts::{Scripts, is_among},
    values::{arguments, key},
};
use crate::syntax::{Field, Kind, Node};

pub struct Search<'s> {
    scripts: &'s Scripts,
    reader: Reader<'s>,
    found: Vec<Configuration>,
    /// Each `[plugin, options]` on the way, which counts unless it turns out to be in some options.
    entries: Vec<(Node<'s>, Finding)>,
    /// The declarations that are being followed, to end a cycle.
    open: Vec<Node<'s>>,
}

impl<'s> Search<'s> {
    /// Each set of options that `node` leads to, and each entry outside them that is news to `reader`.
    pub fn run(reader: Reader<'s>, node: Node<'s>, place: &Place<'s>) -> Vec<Configuration> {
        let (found, entries, open) = Default::default();
        let mut search = Self { scripts: reader.scripts, reader, found, entries, open };
        search.visit(node, place);
        let Self { reader, mut found, entries, .. } = search;
        let loose = entries.into_iter().filter(|(entry, _)| !is_among(*entry, &reader.entries));
        found.push(Configuration {
            findings: loose.map(|(_, it)| it).collect(),
            ..Configuration::default()
        });
        found.retain(|it| !it.findings.is_empty());
        found
    }

    fn visit(&mut self, node: Node<'s>, place: &Place<'s>) {
        let scripts = self.scripts;
        scripts.step(|| match node.kind() {
            // A declaration counts where it is used, under the conditions of that place.
            Kind::Import => {}
            Kind::FunctionDeclaration
                if node.is_listed_statement() && !is_among(node, &self.open) => {}
            Kind::Declarator if !is_exported(node) && !is_at_work(node) => {}
            Kind::Declarator | Kind::Assignment => {
                let value = node.child(Field::Value).or(node.child(Field::Right));
                value.into_iter().for_each(|it| self.visit(it, place));
            }
            Kind::Parameters => {}
            Kind::Object => self.object(node, place),
            Kind::Array => self.array(node, place),
            Kind::Call | Kind::New => self.call(node, place),
            Kind::Identifier | Kind::Shorthand | Kind::Member => self.follow(node, place),
            _ => self.children(node, place),
        });
    }

    fn children(&mut self, node: Node<'s>, place: &Place<'s>) {
        node.operands().for_each(|it| self.visit(it, place));
    }

    fn follow(&mut self, node: Node<'s>, place: &Place<'s>) {
        let Some(sources) = self.scripts.sources(node) else { return self.children(node, place) };
        for source in sources {
            if !is_among(source, &self.open) {
                self.open.push(source);
                self.visit(source, place);
                self.open.pop();
            }
        }
    }

    fn object(&mut self, object: Node<'s>, place: &Place<'s>) {
        let place = &place.within(self.scripts, object, Syntax::Bundler);
        let is_loader =
            self.scripts.shown(object, "loader").into_iter().any(|it| self.is_babel(it));
        for member in object.operands() {
            let value = member.child(Field::Value).unwrap_or(member);
            let is_options = match key(member) {
                Some("options" | "query") => is_loader,
                Some("babel" | "babelConfig" | "babelOptions") => self.could_be_options(value),
                _ => false,
            };
            if is_options {
                self.options(value, place, Syntax::Babel);
            }
            self.visit(value, place);
        }
    }

    fn array(&mut self, array: Node<'s>, place: &Place<'s>) {
        if let Some(effect) = effect_of(self.scripts, array) {
            let (file, scope) = (self.scripts.of(array).path.clone(), place.doubted(true).scope);
            return self.entries.push((array, Finding { effect, file, scope }));
        }
        let mut parts = array.operands();
        if let Some((name, options)) = parts.next().zip(parts.next())
            && self.scripts.name(name).is_some_and(|it| it == "babelify")
        {
            self.options(options, place, Syntax::Babel);
        }
        self.children(array, place);
    }

    fn call(&mut self, call: Node<'s>, place: &Place<'s>) {
        let Some(callee) = call.child(Field::Callee) else { return };
        if matches!(callee.text(), "require" | "import") {
            return self.follow(call, place);
        }
        // Babel's own functions take the code first.
        let takes_code = ["transform", "parse"].iter().any(|it| callee.text().contains(it));
        let last = arguments(call).skip(usize::from(takes_code)).last();
        if let Some(last) = last.filter(|&it| self.is_babel(callee) && self.could_be_options(it)) {
            self.options(last, place, if takes_code { Syntax::Babel } else { Syntax::Bundler });
        }
        self.children(call, place);
    }

    /// Whether this names or loads a package that runs Babel.
    fn is_babel(&self, node: Node<'s>) -> bool {
        // What the text does not trace to a package, such as gulp's `$.babel`, goes by its own name.
        let own = || self.scripts.value(node).filter(|it| it.is_dotted_name()).map(Node::text);
        let name = self.scripts.name(node).unwrap_or_else(|| own().unwrap_or_default().to_owned());
        let package = name.rsplit("node_modules").next().unwrap_or_default();
        package.contains("babel") && !package.contains("preset")
    }

    fn could_be_options(&self, node: Node<'s>) -> bool {
        use Kind::*;
        let is_other = |it: Node| matches!(it.kind(), Array | KeywordLiteral | Number | Regex);
        self.scripts.text(node).is_none() && !self.scripts.values(node).into_iter().all(is_other)
    }

    fn options(&mut self, node: Node<'s>, place: &Place<'s>, syntax: Syntax) {
        self.reader.options(node, &Place { scope: Scope::default(), ..*place }, syntax);
        let findings = mem::take(&mut self.reader.findings);
        self.found.push(Configuration {
            findings,
            reach: place.scope.clone(),
            ..Configuration::default()
        });
    }
}

fn is_exported(declarator: Node) -> bool {
    declarator.parent().is_some_and(|it| it.parent_kind() == Kind::Export)
}

/// As in `const result = await build(…)`, which matters whether or not the name is used.
fn is_at_work(declarator: Node) -> bool {
    declarator.child(Field::Value).is_some_and(|value| {
        value.is(Kind::Await) || value.child(Field::Callee).is_some_and(|it| it.is(Kind::Member))
    })
}
