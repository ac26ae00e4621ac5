//! Types in a JavaScript file are one mistake, however many there are.

use oxc_diagnostics::OxcDiagnostic;

use super::javascript::{self, parser_errors};
use crate::{
    diagnostics::{Cause, Code, Diagnostic},
    lower::Lowered,
    model::{FileKind, Model, Options},
    syntax::{Grammar, Tree},
    text::{Span, is_in_word},
};

/// TypeScript reads these too, as declarations, but in JavaScript they are likelier unfinished.
const UNFINISHED: [&str; 2] = ["Expected function body", "Missing initializer"];

/// The diagnostic for `lowered`, which is not JavaScript, if types are why.
pub fn explain(model: &Model, lowered: &Lowered) -> Option<Diagnostic> {
    (!model.options.grammar.has_types()).then_some(())?;
    let (text, is_flow) = without_flow_pragma(model, &lowered.text);
    let is_unfinished = |it: &OxcDiagnostic| {
        is_about_what_follows(it)
            && !text.get(start_of(it)..).is_some_and(|rest| rest.trim_start().starts_with(':'))
    };
    let first_error = |grammar| {
        parser_errors(&text, grammar)
            .into_iter()
            .filter(|it| !is_unfinished(it))
            .min_by_key(start_of)
    };
    let error = first_error(Grammar::JavaScript)?;
    let at = start_of(&error).min(text.len());
    let span = token_at(model, lowered.map.source_span(Span::empty(at)).start);
    let is_capture = error.message.starts_with("Type assertion")
        && model.tree.covering(span).top_level_statement().has_pipe_syntax();
    if is_capture {
        return None;
    }
    let stops =
        [Grammar::Tsx, Grammar::TypeScript].map(|it| first_error(it).map(|it| start_of(&it)));
    let message = match stops.into_iter().max_by_key(|it| it.unwrap_or(usize::MAX))? {
        None if is_flow => FLOW.to_owned(),
        Some(stop) if is_flow && (stop > at || is_flows_alone(&text, at)) => FLOW.to_owned(),
        None => remedy(model),
        Some(stop) if stop <= at => return None,
        Some(stop) if is_flows_own(model.text(), lowered.map.origin(stop).offset) => {
            FLOW.to_owned()
        }
        // The mask is rough, and a mistake further down does not make the types less so.
        Some(stop)
            if text.get(at..stop)?.trim_start().contains('\n') || parses_with_types(model) =>
        {
            remedy(model)
        }
        Some(_) => return None,
    };
    Some(Diagnostic::new(Code::UnsupportedSyntax, span, message).caused_by(Cause::Types))
}

/// How many repairs a text may need in which `explain` has found types, and still be JavaScript.
pub fn most_faults(model: &Model, types: &Diagnostic) -> usize {
    match types.message == FLOW {
        true => 0,
        false if parses_with_types(model) => 1,
        false => usize::MAX,
    }
}

const FLOW: &str = "This file has Flow's types, which Pipe does not read. Remove them first, or \
                    write TypeScript in a `.ts`, `.tsx` or `.tpipe` file.";

fn remedy(model: &Model) -> String {
    let remedy = match model.options.kind {
        _ if model.options.host.is_some_and(|it| it.is_in_component) => {
            "Add `lang=\"ts\"` to the `<script>`"
        }
        FileKind::Pipe => "For TypeScript, name the file `.tpipe`",
        FileKind::Module => "For TypeScript, name the file `.mts` or `.ts`, or `.tsx` with JSX",
        FileKind::Script => "For TypeScript, name the file `.cts` or `.ts`, or `.tsx` with JSX",
        FileKind::Either => "For TypeScript, name the file `.ts`, or `.tsx` with JSX",
    };
    format!("JavaScript has no types. {remedy}. Pipe does not read Flow.")
}

/// With the pragma, oxc says nothing of where its error is.
fn without_flow_pragma(model: &Model, lowered: &str) -> (String, bool) {
    let text = model.text();
    let first_token = model.tree.root().children().find(|it| !it.text().starts_with("#!"));
    let header = Span::new(0, first_token.map_or(text.len(), |it| it.span().start));
    let has_pragma = ["@flow", "@noflow"].iter().any(|it| text[header.range()].contains(it));
    (lowered.replace("@flow", " flow"), has_pragma)
}

/// Where TypeScript stops too: `(a: T)`, `opaque type`, `import typeof`, `component A()`.
fn is_flows_alone(text: &str, stop: usize) -> bool {
    text.split_at_checked(stop).is_some_and(|(before, rest)| {
        let words = ["opaque", "declare", "import", "component", "hook"];
        rest.starts_with([':', '<', '+']) || words.iter().any(|it| before.trim_end().ends_with(it))
    })
}

/// As in `?number`, `{| a: 1 |}`, `Array<*>` and `{ +a: 1 }`.
fn is_flows_own(text: &str, stop: usize) -> bool {
    text.split_at_checked(stop).is_some_and(|(before, rest)| {
        let before = before.trim_end();
        let begins_type = |before: &str| before.trim_end().ends_with([':', '<', '=', ',', '|']);
        (rest.starts_with(['?', '*']) && begins_type(before))
            // The mask has taken the `?` for a placeholder.
            || before.strip_suffix('?').is_some_and(begins_type)
            || (rest.starts_with(['|', '+']) && before.ends_with(['{', ',']))
    })
}

fn parses_with_types(model: &Model) -> bool {
    let options = Options { grammar: Grammar::Tsx, ..model.options };
    let (tree, exceeded) =
        Tree::parse(model.text().into(), options.grammar, options.dialect.grouping());
    exceeded.is_none()
        && !tree.root().is_broken()
        && javascript::check(&Model::new(tree, options)).errors.is_empty()
}

fn is_about_what_follows(error: &OxcDiagnostic) -> bool {
    UNFINISHED.iter().any(|it| error.message.starts_with(it))
}

/// Where the parser could not go on.
fn start_of(error: &OxcDiagnostic) -> usize {
    let spans = error.labels.iter().map(|it| it.span());
    let places = spans.map(|it| if is_about_what_follows(error) { it.end } else { it.start });
    places.max().map_or(usize::MAX, |it| it as usize)
}

/// The word or the character at or after `offset`.
fn token_at(model: &Model, offset: usize) -> Span {
    let rest = model.text()[offset..].trim_start();
    let word = rest.len() - rest.trim_start_matches(is_in_word).len();
    let length = word.max(rest.chars().next().map_or(0, char::len_utf8));
    Span::new(0, length).shifted(model.text().len() - rest.len())
}
