//! The relative imports that a module cannot do without.

use crate::{
    model::Model,
    syntax::{Field, Kind, Node},
    text::Span,
};

/// Comments that tell a compiler or a bundler not to look for the file.
const WAIVERS: [&str; 4] = ["@ts-ignore", "@ts-expect-error", "@vite-ignore", "webpackIgnore"];

pub struct Import<'m> {
    model: &'m Model,
    literal: Node<'m>,
    /// The statement, call or type that imports.
    whole: Node<'m>,
}

/// Searches the text and not the tree, which makes a large file cheap.
pub fn relative(model: &Model) -> impl Iterator<Item = Import<'_>> {
    let bytes = model.text().as_bytes();
    let quotes = memchr::memchr3_iter(b'"', b'\'', b'`', bytes);
    quotes.filter(|at| bytes.get(at + 1) == Some(&b'.')).filter_map(move |at| {
        let quote = model.tree.covering(Span::new(at, at + 2));
        let literal = Some(quote).filter(|it| it.span().start == at && is_plain_string(*it))?;
        let import = Import { model, literal, whole: importing(literal)? };
        matches!(import.specifier().split('/').next(), Some("." | "..")).then_some(import)
    })
}

fn is_plain_string(node: Node) -> bool {
    matches!(node.kind(), Kind::String | Kind::Template)
        && !node.is_broken()
        && node.operands().all(|it| it.is(Kind::StringFragment))
}

fn importing(literal: Node<'_>) -> Option<Node<'_>> {
    if literal.field() == Field::Source {
        return literal.parent();
    }
    // A type has the literal in a node of its own.
    let argument = literal.ancestors().take_while(|it| it.span() == literal.span()).last()?;
    let opening = argument.previous_sibling().filter(|it| it.is_token("("))?;
    let callee = opening.previous_sibling().or_else(|| {
        opening.parent().filter(|it| it.is(Kind::Arguments))?.parent()?.child(Field::Callee)
    })?;
    matches!(callee.text(), "import" | "require").then(|| callee.parent())?
}

impl<'m> Import<'m> {
    pub fn specifier(&self) -> &'m str {
        let text = self.literal.text();
        text.get(1..text.len() - 1).unwrap_or_default()
    }

    /// With the quotes.
    pub fn span(&self) -> Span {
        self.literal.span()
    }

    /// Whether the program counts on the file. This may work out the scopes, so ask it last.
    pub fn is_needed(&self) -> bool {
        !(self.literal.is_in_broken_statement()
            || self.is_guarded()
            || self.is_waived()
            || self.calls_another_require())
    }

    fn is_guarded(&self) -> bool {
        let is_tried = |it: Node| it.previous_sibling().is_some_and(|it| it.is_token("try"));
        let is_link = |it: &Node| matches!(it.field(), Field::Object | Field::Callee);
        let mut chain = self.whole.ancestors().take_while(is_link).filter_map(Node::parent);
        self.whole.ancestors().any(is_tried) || chain.any(handles_rejection)
    }

    fn is_waived(&self) -> bool {
        let Model { tree, lines, .. } = self.model;
        let above = lines.line_of(self.whole.span().start).saturating_sub(1);
        let around = Span::new(lines.line_span(tree.text(), above).start, self.span().start);
        let mut comments = tree.comments_in(around).iter().map(|it| &tree.text()[it.range()]);
        comments.any(|comment| WAIVERS.iter().any(|it| comment.contains(it)))
    }

    /// A bundle has a `require` of its own, whose names are no files.
    fn calls_another_require(&self) -> bool {
        let callee = self.whole.child(Field::Callee).filter(|it| it.text() == "require");
        callee.and_then(|it| self.model.scopes().resolve(it)).is_some_and(|binding| {
            let declarator = self.model.node(binding.declaration).parent();
            let value = declarator.and_then(|it| it.child(Field::Value));
            !value.is_some_and(|it| it.text().ends_with("createRequire(import.meta.url)"))
        })
    }
}

/// Whether this is `promise.catch`, or `promise.then` with two arguments.
fn handles_rejection(member: Node) -> bool {
    let arguments = || member.parent()?.argument_list();
    match member.child(Field::Property).map(Node::text) {
        Some("catch") => true,
        Some("then") => arguments().is_some_and(|it| it.operands().count() > 1),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::relative;
    use crate::testing::{analyse, marked};

    #[test]
    fn only_the_marked_imports_are_needed() {
        for source in [
            "import a from «'./a'»; import «\"../b\"»; export * from «'..'»; export { c } from «'./c'»;",
            "import(«'./a'», {}); import(«`./b`»).then(f); 1 |> require(«'./c'»)(#);",
            "const require = createRequire(import.meta.url); require(«'./a'»);",
            "try { f(); } catch { require(«'./a'»); }",
            "import 'a'; import '.a'; import(`./${a}`); import('./' + a); import('./\\x61');",
            "f('./a'); a.require('./a'); require(a, './a'); // import './a'\n`import './a'`;",
            "try { require('./a'); await import('./b'); } catch {}",
            "import('./a').catch(f); import('./b').then(f).catch(g); import('./c').then(f, g);",
            "(function (require) { require('./a'); });",
            "// @ts-ignore\nimport './a';\nimport «'./b'»;\nimport(/* @vite-ignore */ './c');",
            "import a from './a",
        ] {
            let marked = marked(source);
            let analysis = analyse(&marked.text);
            let needed = relative(analysis.model()).filter(|it| it.is_needed());
            assert_eq!(needed.map(|it| it.span()).collect::<Vec<_>>(), marked.spans, "{source}");
        }
    }
}
