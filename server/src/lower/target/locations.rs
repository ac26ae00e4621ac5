//! Finds the strings that name a Pipe or TypeScript file by its place beside this one.

use rustc_hash::FxHashSet;

use crate::{
    model::{Model, Style},
    syntax::{Field, Kind, Node},
    text::Span,
};

/// Each with what `build` makes of it.
pub const BUILT_EXTENSIONS: [(&str, &str); 6] = [
    (".pipe", ".js"),
    (".tpipe", ".js"),
    (".ts", ".js"),
    (".tsx", ".js"),
    (".mts", ".mjs"),
    (".cts", ".cjs"),
];
const LONGEST: usize = ".tpipe".len();
/// Each takes a specifier first, as `import` does.
const LOADERS: [&str; 6] = [
    "import",
    "import.meta.glob",
    "import.meta.resolve",
    "module.require",
    "require",
    "require.resolve",
];
const OWN_FOLDER: [&str; 2] = ["__dirname", "import.meta.dirname"];

#[derive(Clone, Copy)]
pub struct Extension {
    pub span: Span,
    pub built: &'static str,
}

/// Each piece of a string that holds the extension of such a file.
pub fn source_extensions(model: &Model) -> impl Iterator<Item = (Node<'_>, Extension)> {
    let strings = model.tree.root().descendants().filter(|&it| is_string(it));
    strings.filter_map(|string| {
        let (fragment, extension) = extension_in(string)?;
        let has_query = extension.span.end + 1 < string.span().end;
        is_location(model, concatenation(string, has_query)).then_some((fragment, extension))
    })
}

fn is_string(node: Node) -> bool {
    let is_tagged = node.field() == Field::Arguments;
    matches!(node.kind(), Kind::String | Kind::Template) && !is_tagged
}

/// It ends the string, or stands before a URL's `?` or `#`.
fn extension_in(string: Node) -> Option<(Node, Extension)> {
    string.operands().filter(|it| it.is(Kind::StringFragment)).find_map(|fragment| {
        let text = fragment.text().as_bytes();
        let is_last = fragment.span().end + 1 == string.span().end;
        let mut ends = memchr::memchr2_iter(b'?', b'#', text).chain(is_last.then_some(text.len()));
        ends.find_map(|end| {
            let start = memchr::memrchr(b'.', &text[end.saturating_sub(LONGEST)..end])?
                + end.saturating_sub(LONGEST);
            let is_written = |it: &str| text[start..end].eq_ignore_ascii_case(it.as_bytes());
            let (written, built) = BUILT_EXTENSIONS.into_iter().find(|it| is_written(it.0))?;
            let declares = written.ends_with("ts") && text[..start].ends_with(b".d");
            let span = Span::new(fragment.span().start + start, fragment.span().start + end);
            (!declares).then_some((fragment, Extension { span, built }))
        })
    })
}

fn has_operator(node: Node, operators: &[&str]) -> bool {
    node.is(Kind::Binary)
        && node.child(Field::Operator).is_some_and(|it| operators.contains(&it.text()))
}

/// The whole of `"./" + name + ".pipe"`. Only a query may go on after `string`.
fn concatenation(string: Node, has_query: bool) -> Node {
    let mut whole = string;
    while let Some(sum) = whole.parent().filter(|&it| has_operator(it, &["+"]))
        && (has_query || whole.field() == Field::Right)
    {
        whole = sum;
    }
    whole
}

/// What a path is known to begin with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    /// `./` or `../`
    Dot,
    /// `/`, or a scheme.
    Root,
    OwnFolder,
    Other,
}

fn start_of(path: Node) -> Start {
    let mut first = path;
    while let Some(left) = first.child(Field::Left).filter(|_| has_operator(first, &["+"])) {
        first = left;
    }
    let piece = if is_string(first) { first.operands().next().unwrap_or(first) } else { first };
    let text = piece.text();
    if !piece.is(Kind::StringFragment) {
        let value = piece.operands().next().filter(|_| piece.is(Kind::Substitution));
        if is_own_folder(value.unwrap_or(piece)) { Start::OwnFolder } else { Start::Other }
    } else if text.starts_with("./") || text.starts_with("../") {
        Start::Dot
    } else if text.starts_with('/')
        || text.split(['/', '?', '#']).take(1).any(|it| it.contains(':'))
    {
        Start::Root
    } else {
        Start::Other
    }
}

/// Follows the value through parentheses, choices and stages to where it is used.
fn is_location(model: &Model, path: Node) -> bool {
    let start = start_of(path);
    let (mut pending, mut seen) = (vec![path], FxHashSet::default());
    while let Some(value) = pending.pop() {
        let Some(parent) = value.parent().filter(|_| seen.insert(value.id())) else { continue };
        match parent.kind() {
            Kind::Parenthesized => pending.push(parent),
            Kind::Ternary if value.field() != Field::Condition => pending.push(parent),
            Kind::Binary if has_operator(parent, &["||", "??"]) => pending.push(parent),
            Kind::Arguments if is_located_by_call(value, parent, start) => return true,
            Kind::Stage => {
                let Some(id) = model.stage_around(parent).map(|it| it.id) else { continue };
                let pipeline = &model.pipelines[id.pipeline];
                let Some(next) = pipeline.stages.get(id.index + 1) else {
                    pending.push(model.node(pipeline.node));
                    continue;
                };
                let is_called = matches!(next.step.style, Style::TacitFunction);
                if start == Start::Dot && is_called && is_loader(model.node(next.step.node)) {
                    return true;
                }
                pending.extend(next.topic_reads.iter().map(|&it| model.node(it)));
            }
            _ if value.field() == Field::Source => return start == Start::Dot,
            _ => {}
        }
    }
    start == Start::OwnFolder
}

fn is_located_by_call(value: Node, list: Node, start: Start) -> bool {
    let Some(callee) = list.parent().and_then(|it| it.child(Field::Callee)) else { return false };
    let mut arguments = list.operands();
    let Some(first) = arguments.next() else { return false };
    if start == Start::Root && first.id() == value.id() {
        return false;
    }
    let name = callee.child(Field::Property).unwrap_or(callee).text();
    if first.id() != value.id() {
        let joins = name == "join" || name == "resolve" && start != Start::Root;
        joins && is_own_folder(first) && arguments.last().is_some_and(|it| it.id() == value.id())
    } else if name == "URL" || is_spelled(callee, &["URL.parse", "URL.canParse"]) {
        arguments.next().is_some_and(|base| is_spelled(base, &["import.meta.url"]))
    } else {
        start == Start::Dot && is_loader(callee)
    }
}

fn is_loader(callee: Node) -> bool {
    let made_require = "createRequire(import.meta.url)";
    is_spelled(callee, &LOADERS) || is_spelled(callee, &[made_require])
}

fn is_own_folder(node: Node) -> bool {
    is_spelled(node, &OWN_FOLDER)
}

/// Whatever its layout.
fn is_spelled(node: Node, spellings: &[&str]) -> bool {
    let written = || node.text().chars().filter(|it| !it.is_whitespace());
    spellings.iter().any(|it| written().eq(it.chars()))
}

#[cfg(test)]
mod tests {
    use crate::{lower::for_building, testing::analyse};

    fn built(source: &str) -> String {
        for_building(analyse(source).model()).text
    }

    #[test]
    fn a_file_named_from_this_one_is_renamed() {
        for source in [
            "import './a.pipe?worker'",
            "export * from '../a.pipe#part'",
            "import(`./a.pipe?v=${n}`)",
            "import('./a.pipe?v=' + n)",
            "import('./' + name + '.pipe')",
            "import(c ? './a.pipe' : (d ?? './b.pipe'))",
            "require('./c#/a.pipe')",
            "require.resolve('./a.pipe')",
            "createRequire(import.meta.url)('./a.pipe')",
            "import.meta\n  .resolve('./a.pipe')",
            "new Worker(new URL('./a.pipe', import.meta.url))",
            "new url.URL(/* why */ 'jobs/a.pipe', import.meta.url)",
            "new URL(`${name}.pipe`, import.meta.url)",
            "URL.parse('../a.pipe', import.meta.url)",
            "fork(path.join(import.meta.dirname, 'jobs', 'a.pipe'))",
            "fork(resolve(__dirname, './a.pipe'))",
            "fork(__dirname + '/a.pipe', `${import.meta.dirname}/b.pipe`)",
            "'./a.pipe' |> new URL(#, import.meta.url) |> new Worker(#)",
            "name |> `./${#}.pipe` |> await import(#)",
            "'./a.pipe' |> require",
            "import(name |> `./${#}.pipe`)",
            "composite job() { return new URL('./a.pipe', import.meta.url); } job()",
        ] {
            let text = built(source);
            assert!(text.contains(".js") && !text.contains(".pipe"), "{source}\n{text}");
        }
    }

    #[test]
    fn any_other_string_stays() {
        for source in [
            "log('./a.pipe')",
            "'./a.pipe' |> log |> import(#)",
            "import 'package/a.pipe'",
            "import('./a.pipe' + '.json')",
            "import('./a.pipe' ? a : b)",
            "import(`./a.pipe${rest}`)",
            "import(tag`./a.pipe`)",
            "require(name, './a.pipe')",
            "new URL('./a.pipe', location.href)",
            "new URL('/a.pipe', import.meta.url)",
            "new URL('https://example.com/a.pipe', import.meta.url)",
            "new Worker('./a.pipe')",
            "path.join(folder, 'a.pipe')",
            "path.join(__dirname, 'a.pipe', 'inside')",
            "path.resolve(__dirname, '/a.pipe')",
        ] {
            assert!(built(source).contains("a.pipe"), "{source}");
        }
    }
}
