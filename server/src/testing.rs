//! Helpers for tests on marked-up source: `‸` is the cursor, and `«…»` marks a span.

use rquickjs::{CatchResultExt, Context, Module, Runtime};

use crate::{
    analysis::Analysis,
    lower::{self, Erasure, Form, Modules},
    model::{Dialect, FileKind, FileType, Options},
    text::Span,
};

pub struct Marked {
    pub text: String,
    pub cursor: usize,
    /// In the order in which they close.
    pub spans: Vec<Span>,
}

pub fn marked(source: &str) -> Marked {
    let mut marked = Marked { text: String::new(), cursor: 0, spans: Vec::new() };
    let mut open = Vec::new();
    for character in source.chars() {
        let at = marked.text.len();
        match character {
            '‸' => marked.cursor = at,
            '«' => open.push(at),
            '»' => marked.spans.push(Span::new(open.pop().unwrap(), at)),
            _ => marked.text.push(character),
        }
    }
    marked
}

pub fn analyse(source: &str) -> Analysis {
    Analysis::new(source.to_owned(), Options::default())
}

pub fn analyse_as(dialect: Dialect, source: &str) -> Analysis {
    Analysis::new(source.to_owned(), Options::new(dialect, FileKind::Either))
}

/// As the file `name` is read.
pub fn analyse_file(name: &str, dialect: Dialect, source: &str) -> Analysis {
    Analysis::new(source.to_owned(), Options::for_file(dialect, FileType::of(name.as_ref())))
}

#[track_caller]
pub fn lowered(analysis: &Analysis, form: Form) -> String {
    let errors: Vec<_> = analysis.diagnostics().iter().filter(|it| it.is_error()).collect();
    assert!(errors.is_empty(), "{errors:#?}\nin\n{}", analysis.text());
    analysis.lower(form).text
}

/// Runs a form that is JavaScript.
#[track_caller]
pub fn run_as(analysis: &Analysis, form: Form) -> String {
    let text = lowered(analysis, form);
    let javascript = (form != Form::Js).then(|| Analysis::new(text, analysis.model().options));
    let analysis = javascript.as_ref().unwrap_or(analysis);
    let typed = lower::for_quickjs(analysis.model());
    let erased = analysis.erase(typed, &Erasure::default(), Modules::Kept);
    run_javascript(&erased.unwrap().lowered.text)
}

/// A program in which `⟦…⟧` marks what only TypeScript has, as a `.pipe` and as a `.tpipe` file.
pub fn untyped_and_typed(source: &str) -> [Analysis; 2] {
    let untyped: String = source.split(['⟦', '⟧']).step_by(2).collect();
    [analyse(&untyped), analyse_file("a.tpipe", Dialect::Pipe, &source.replace(['⟦', '⟧'], ""))]
}

/// Runs a module, and returns what it gave to `log`, one line a call.
#[track_caller]
pub fn run_javascript(module: &str) -> String {
    const PRELUDE: &str = r#"
        const show = v =>
          Array.isArray(v) ? `[${v.map(show)}]`
          : typeof v === "function" ? `function(${v.name})`
          : typeof v === "bigint" ? `${v}n`
          : typeof v === "object" || typeof v === "string" ? JSON.stringify(v)
          : Object.is(v, -0) ? "-0" : String(v);
        globalThis.logged = [];
        globalThis.log = (...values) => (logged.push(values.map(show).join(" ")), values[0]);
    "#;
    let runtime = Runtime::new().unwrap();
    Context::full(&runtime).unwrap().with(|context| {
        let run = || {
            context.eval::<rquickjs::Value, _>(PRELUDE)?;
            Module::evaluate(context.clone(), "test", module)?.finish::<()>()?;
            context.eval("logged.join('\\n')")
        };
        run().catch(&context).unwrap_or_else(|error| panic!("{error}\nin\n{module}"))
    })
}

#[track_caller]
pub fn run(source: &str) -> String {
    run_as(&analyse(source), Form::Js)
}
