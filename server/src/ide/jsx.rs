//! Closing a JSX tag, and editing the names of a pair together.

use crate::{
    analysis::Analysis,
    syntax::{Field, Kind, Node},
    text::Span,
};

/// What closes the element whose `>`, or `</`, was typed just before `offset`.
pub fn closing_tag(analysis: &Analysis, offset: usize) -> Option<String> {
    let (before, after) = analysis.text().split_at_checked(offset)?;
    let begun = if before.ends_with("</") { "</" } else { "" };
    let is_due = match begun {
        "" => before.ends_with('>') && !is_settled(analysis, offset),
        _ => !after.starts_with(|it: char| it == '>' || it.is_alphabetic()),
    };
    is_due.then_some(())?;

    // The grammar pairs tags whatever their names, so it finds the element that any tag would close.
    let closed = analysis.revised(format!("{before}{}{after}", &"</_>"[begun.len()..]));
    let span = Span::new(offset - begun.len(), offset - begun.len() + "</_>".len());
    let tag = closed.model().tree.covering(span);
    let (opening, _) = tags(tag.parent()?).filter(|(_, closing)| closing.span() == span)?;
    (!begun.is_empty() || opening.span().end == offset)
        .then(|| format!("</{}>", name(opening)).split_off(begun.len()))
}

/// The names in the opening and the closing tag, if `offset` is at one of them and they are equal.
pub fn linked_names(analysis: &Analysis, offset: usize) -> Option<[Span; 2]> {
    let tokens = analysis.model().tree.tokens_at(offset);
    tokens.filter_map(|it| it.ancestors().find(|it| it.is(Kind::JsxTag))).find_map(|tag| {
        let (opening, closing) = tags(tag.parent()?).filter(|&(a, b)| name(a) == name(b))?;
        let spans = [name_span(opening)?, name_span(closing)?];
        spans.iter().any(|it| it.touches(offset)).then_some(spans)
    })
}

/// Whether the `>` before `offset` is known to need no closing tag.
fn is_settled(analysis: &Analysis, offset: usize) -> bool {
    let Some(bracket) = analysis.model().tree.token_before(offset) else { return true };
    if !bracket.is_token(">") {
        return true;
    }
    let Some(tag) = bracket.parent().filter(|it| it.is(Kind::JsxTag)) else {
        return !bracket.top_level_statement().is_unparsed();
    };
    // A new `<p>` inside a `<p>` takes the outer one's closing tag, and leaves that one open.
    let mut around = tag.ancestors().skip(1);
    let outermost = around.find(|&it| tags(it).is_none_or(|(a, b)| name(a) != name(b)));
    outermost.is_none_or(|outer| {
        let is_loose = |it: Node| it.is(Kind::JsxTag) && is_opening(it) && name(it) == name(tag);
        !outer.children().take_while(|it| it.span().start < offset).any(is_loose)
    })
}

fn tags(element: Node) -> Option<(Node, Node)> {
    let mut children = element.children().filter(|_| element.is(Kind::JsxElement));
    let (opening, closing) = (children.next()?, children.next_back()?);
    (closing.is(Kind::JsxTag) && !closing.is_unparsed()).then_some((opening, closing))
}

fn is_opening(tag: Node) -> bool {
    !tag.text().starts_with("</")
}

/// A fragment's is empty.
fn name<'t>(tag: Node<'t>) -> &'t str {
    tag.child(Field::Name).map_or("", Node::text)
}

fn name_span(tag: Node) -> Option<Span> {
    let after_bracket = tag.children().next()?.span().end;
    Some(tag.child(Field::Name).map_or(Span::new(after_bracket, after_bracket), Node::span))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        model::Dialect,
        testing::{analyse_file, marked},
    };

    const FILES: [&str; 4] = ["a.pipe", "a.jsx", "a.tpipe", "a.tsx"];

    #[test]
    fn an_open_element_is_closed() {
        let cases = [
            ("const a = <div>‸", "</div>"),
            ("const a = <div>‸;\nconst b = x |> f;", "</div>"),
            ("function A() {\n  return (\n    <ul a={1 > 2} b='>'>‸\n  );\n}\nf();", "</ul>"),
            ("x |> <b.C>‸\n  |> render;", "</b.C>"),
            ("f(<my-tag>‸)", "</my-tag>"),
            ("a = <>‸", "</>"),
            ("a = <p>text<b>‸</p>;", "</b>"),
            ("a = <p><p>‸</p>;", "</p>"),
            ("a = <div>\n<p><p>‸</p>\n</div>;", "</p>"),
            ("a = <ul>{rows.map(it => <li>‸)}</ul>;", "</li>"),
            ("a = <p><b>text</‸</p>;", "b>"),
            ("a = <p><b></b></‸;", "p>"),
            ("a = <p>‸</p>;", ""),
            ("a = <div><p>‸text</p></div>;", ""),
            ("a = <p></p>‸;", ""),
            ("a = <p></‸p>;", ""),
            ("a = <br />‸;", ""),
            ("a = <p b={c >‸}></p>;", ""),
            ("a = <p b={() =>‸}></p>;", ""),
            ("a = b < c >‸", ""),
            ("x |>‸", ""),
            ("a = '<p>‸';", ""),
            ("// <p>‸", ""),
            ("a = `<p></‸`", ""),
        ];
        let mut wrong = Vec::new();
        for (file, (source, expected)) in FILES.iter().flat_map(|it| cases.map(|case| (it, case))) {
            let it = marked(source);
            let found = closing_tag(&analyse_file(file, Dialect::Pipe, &it.text), it.cursor);
            if found.as_deref().unwrap_or("") != expected {
                wrong.push(format!("{file}: {source} gave {found:?}"));
            }
        }
        assert!(wrong.is_empty(), "{wrong:#?}");
    }

    #[test]
    fn type_arguments_are_no_tags() {
        let cases = [
            ("a.tsx", "let a: Array<string>‸"),
            ("a.tsx", "f<T>‸"),
            ("a.tsx", "function f<T>‸"),
            ("a.tsx", "const f = <T,>‸"),
            ("a.ts", "const a = <T>‸"),
        ];
        for (file, source) in cases {
            let it = marked(source);
            let analysis = analyse_file(file, Dialect::Pipe, &it.text);
            assert_eq!(closing_tag(&analysis, it.cursor), None, "{source}");
        }
    }

    #[test]
    fn the_names_of_a_pair_are_linked() {
        let sources = [
            "x |> <«‸p»><p></p>{#}</«p»>",
            "<«a.B» c='1'></«a.B‸»>",
            "<«‸»>text</«»>",
            "<p‸></b>",
            "<p a‸></p>",
            "<p‸ />",
        ];
        for (file, source) in FILES.iter().flat_map(|it| sources.map(|source| (it, source))) {
            let it = marked(source);
            let found = linked_names(&analyse_file(file, Dialect::Pipe, &it.text), it.cursor);
            assert_eq!(found.map_or(Vec::new(), Vec::from), it.spans, "{file}: {source}");
        }
    }
}
