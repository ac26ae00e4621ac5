//! JavaScript's own syntax errors and early errors, from oxc on the lowered text.

use std::cmp::Reverse;

use oxc_allocator::Allocator;
use oxc_diagnostics::OxcDiagnostic;
use oxc_parser::{ParseOptions, Parser};
use oxc_semantic::SemanticBuilder;
use oxc_span::{LabeledSpan, SourceType};

use super::{
    annotations,
    blanked::Blanked,
    echoes::{self, Broken},
    modifiers, wording,
};
use crate::{
    diagnostics::{Code, Diagnostic},
    lower::{self, Lowered},
    model::{FileKind, Model, Options},
    syntax::{Exceeded, Grammar, Grouping, Kind, Node, Tree},
    text::Span,
};

struct Reading {
    errors: Vec<OxcDiagnostic>,
    /// Whether the parser gave up, at the last error.
    is_fatal: bool,
    is_module: bool,
}

impl Reading {
    /// The sooner the parser gave up, and then the more errors it found, the worse.
    fn badness(&self) -> (Reverse<usize>, usize) {
        let end = self.errors.last().filter(|_| self.is_fatal).map(|it| place_of(it).start);
        (Reverse(end.unwrap_or(usize::MAX)), self.errors.len())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Grammar,
    EarlyErrors,
}

/// Whether the tree has Pipe's constructs, or errors, in a text that is plain JavaScript, as it can where
/// `yield` or `await` is a name: `yield % -2`.
pub fn is_misread(tree: &Tree, options: Options) -> bool {
    let root = tree.root();
    let mut constructs = root.descendants_where(Node::has_pipe_syntax);
    (root.has_pipe_syntax() || root.is_broken())
        && (root.is_unparsed() || !constructs.any(|it| it.is_token("|>")))
        && read(tree.text(), options, root, Depth::Grammar).errors.is_empty()
}

/// In a module `<!--` begins no comment, so oxc reads as code what the tree's limits have not seen.
pub fn exceeded_in_module(tree: &Tree, options: Options) -> Option<Exceeded> {
    let mut comments = tree.comments_in(tree.root().span()).iter();
    comments.find(|it| {
        options.kind != FileKind::Script && tree.text()[it.range()].starts_with("<!--")
    })?;
    Tree::parse(tree.text().replace("<!--", "< !-"), options.grammar, Grouping::default()).1
}

#[derive(Default)]
pub struct Checked {
    pub errors: Vec<Diagnostic>,
    /// The statements that the grammar reads and JavaScript does not.
    pub broken: Broken,
    pub is_module: bool,
    pub is_unparsed: bool,
}

impl Checked {
    fn unparsed(error: Diagnostic, is_module: bool) -> Self {
        Self { errors: vec![error], is_module, is_unparsed: true, ..Self::default() }
    }
}

pub fn check(model: &Model) -> Checked {
    first_error(model).unwrap_or_else(|| check_lowered(model))
}

/// One error, for a text that the grammar cannot read and that is not valid all the same.
pub fn first_error(model: &Model) -> Option<Checked> {
    let root = Some(model.tree.root()).filter(|it| it.is_unparsed())?;
    let masked = match lower::mask(model) {
        Ok(masked) => masked,
        Err(limit) => return Some(Checked::unparsed(limit.into(), true)),
    };
    let reading = read(&masked.text, model.options, root, Depth::Grammar);
    if let Some(checked) = for_types(model, &masked, &reading) {
        return Some(checked);
    }
    let is_in_broken =
        |it: &Diagnostic| model.tree.covering(it.span).top_level_statement().is_unparsed();
    let mut errors = reading.errors.iter().map(|it| translate(model, &masked, it));
    // Masking is rough, so of its errors only the first that the tree confirms is trusted.
    let first = errors
        .clone()
        .find(is_in_broken)
        .or_else(|| errors.next_back().filter(|_| reading.is_fatal));
    let worded = first.map(|it| wording::of_unparsed(model, it));
    let error = worded.or_else(|| wording::of_unparsed_construct(root))?;
    Some(Checked::unparsed(error, reading.is_module))
}

fn check_lowered(model: &Model) -> Checked {
    let (root, options) = (model.tree.root(), model.options);
    let (lowered, mut found) = lower::for_checking(model);
    let mut reading = read(&lowered.text, options, root, Depth::EarlyErrors);
    if let Some(checked) = for_types(model, &lowered, &reading) {
        return checked;
    }
    let errors_of = |reading: &Reading| {
        let standing = reading.errors.iter().filter(|it| stands(it, options));
        let mut errors: Vec<_> = standing
            .map(|it| wording::of_mismatched_tags(model, translate(model, &lowered, it)))
            .collect();
        // The parser can give up on the very token that it has just explained.
        errors.dedup_by(|later, first| {
            later.span.contains(first.span) || first.span.contains(later.span)
        });
        errors
    };

    // oxc gives up at the first statement that it cannot parse, so each is blanked in turn.
    let (mut broken, mut blanked, mut fatal) = (Broken::default(), None, Vec::new());
    while let Some(last) = reading.errors.last().filter(|_| reading.is_fatal) {
        let blanked = blanked.get_or_insert_with(|| Blanked::new(&lowered.text, options.grammar));
        let (Some(error), Some(code)) = (errors_of(&reading).pop(), blanked.blank(place_of(last)))
        else {
            break;
        };
        broken.add_names(code);
        if reading.is_module || !follows_let(model, error.span) {
            fatal.push(error);
        }
        reading = read(blanked.text(), options, root, Depth::EarlyErrors);
    }
    let mut errors = errors_of(&reading);
    if reading.is_fatal && !reading.is_module {
        errors.pop_if(|it| follows_let(model, it.span));
    }
    // Half-typed code has had its error.
    let is_half_typed = |error: &Diagnostic| {
        let statement = Broken::statement_of(model.tree.covering(error.span));
        statement.is_some_and(|it| it.is_broken() && !it.is_unparsed())
    };
    errors.retain(|it| !broken.is_echo(&model.tree, it) && !is_half_typed(it));
    echoes::drop_repeats(&model.tree, &mut errors);
    for error in fatal.into_iter().filter(|it| !is_half_typed(it)) {
        Broken::statement_of(model.tree.covering(error.span)).inspect(|&it| broken.add(it));
        errors.push(wording::of_refused(model, error));
    }
    found.retain(|it| {
        it.code == Code::LimitExceeded || !(is_half_typed(it) || broken.is_echo(&model.tree, it))
    });
    found.extend(errors);
    Checked { errors: found, broken, is_module: reading.is_module, is_unparsed: false }
}

fn stands(error: &OxcDiagnostic, options: Options) -> bool {
    // A component's script may export what its other script or its markup declares.
    let is_unknown = error.message.starts_with("Export ") && error.message.ends_with("not defined");
    // TypeScript itself parses a statement in a `.d.ts` file, and objects only when it checks.
    let is_for_checker = error.code.number.as_deref() == Some("1036");
    !is_for_checker && (options.host.is_none_or(|it| !it.is_in_component) || !is_unknown)
}

fn for_types(model: &Model, lowered: &Lowered, reading: &Reading) -> Option<Checked> {
    reading.errors.first()?;
    Some(Checked::unparsed(annotations::explain(model, lowered)?, reading.is_module))
}

/// Those that the parser finds by itself, in a module or a script.
pub fn parser_errors(text: &str, grammar: Grammar) -> Vec<OxcDiagnostic> {
    read_as(text, source_type(SourceType::unambiguous(), grammar), Depth::Grammar).errors
}

/// oxc takes the sloppy-mode name `let` for a keyword in `let++` and a few like it.
fn follows_let(model: &Model, error: Span) -> bool {
    let tokens = [error.start, error.end].map(|offset| model.tree.token_before(offset));
    tokens
        .into_iter()
        .flatten()
        .any(|it| it.is(Kind::Identifier) && it.text() == "let" && !it.is_in_broken_statement())
}

fn read(text: &str, options: Options, root: Node, depth: Depth) -> Reading {
    let read_as = |base: SourceType| read_as(text, source_type(base, options.grammar), depth);
    match options.kind {
        // TypeScript turns the imports of a `.cts` file into calls of `require`.
        FileKind::Script if !options.grammar.has_types() => read_as(SourceType::cjs()),
        FileKind::Script | FileKind::Either if !root.has_module_syntax() => {
            let script = read_as(SourceType::cjs());
            if script.errors.is_empty() {
                return script;
            }
            let module = read_as(SourceType::mjs());
            if module.badness() < script.badness() { module } else { script }
        }
        _ => read_as(SourceType::mjs()),
    }
}

fn source_type(base: SourceType, grammar: Grammar) -> SourceType {
    let typed = base.with_typescript(grammar.has_types()).with_jsx(grammar.has_jsx());
    typed.with_typescript_definition(grammar == Grammar::Declarations)
}

fn read_as(text: &str, source_type: SourceType, depth: Depth) -> Reading {
    let allocator = Allocator::default();
    let options = ParseOptions { parse_regular_expression: true, ..ParseOptions::default() };
    let parsed = Parser::new(&allocator, text, source_type).with_options(options).parse();
    let mut errors = parsed.diagnostics.into_vec();
    if !source_type.is_typescript() {
        errors.extend(modifiers::first_in(&parsed.program));
    }
    if depth == Depth::EarlyErrors && !parsed.panicked {
        let builder = SemanticBuilder::new().with_check_syntax_error(true);
        errors.extend(builder.build(&parsed.program).diagnostics.into_vec());
    }
    Reading { errors, is_fatal: parsed.panicked, is_module: source_type.is_module() }
}

fn span_of(label: &LabeledSpan) -> Span {
    Span::new(label.span().start as usize, label.span().end as usize)
}

/// Of a declaration and its repetition, the second is the mistake.
fn primary_label(error: &OxcDiagnostic) -> Option<&LabeledSpan> {
    let labels = || error.labels.iter();
    labels().find(|it| it.primary()).or_else(|| labels().max_by_key(|it| it.span().start))
}

fn place_of(error: &OxcDiagnostic) -> Span {
    primary_label(error).map_or(Span::empty(usize::MAX), span_of)
}

fn translate(model: &Model, lowered: &Lowered, error: &OxcDiagnostic) -> Diagnostic {
    let primary = primary_label(error);
    let at = primary.map_or(Span::empty(lowered.text.len()), span_of);
    let span = lowered.map.source_span(at);
    let message = wording::of_javascript(
        error,
        lowered.text.get(at.range()).unwrap_or_default(),
        &model.text()[span.range()],
    );
    let mut diagnostic = wording::missing_semicolon(model, error, span)
        .unwrap_or_else(|| Diagnostic::new(Code::Syntax, span, message));
    for other in error.labels.iter().filter(|&it| Some(span_of(it)) != primary.map(span_of)) {
        let note = other.label().unwrap_or("see also here");
        let place = lowered.map.source_span(span_of(other));
        // A bracket on the same line is in plain sight.
        let line_of = |span: Span| model.lines.line_of(span.start);
        if note != "Opened here" || span.is_empty() || line_of(place) != line_of(span) {
            diagnostic = diagnostic.with_related(place, note);
        }
    }
    diagnostic.reported_at(lowered.map.origin(at.start).invocation)
}
