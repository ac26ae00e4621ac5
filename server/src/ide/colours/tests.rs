use super::*;
use crate::{
    analysis::on_large_stack,
    ide::completion::tests::cut_examples,
    model::{Dialect, Options, TopicToken},
    syntax::{self, Grammar},
    testing::marked,
};

fn tokens_in(dialect: Dialect, text: &str, within: Span) -> Vec<Token> {
    tokens_with(Options { dialect, ..Options::default() }, text, within)
}

fn tokens_with(options: Options, text: &str, within: Span) -> Vec<Token> {
    let parsed = syntax::parse(text, options.grammar, None);
    tokens(&Analysis::from_parsed(text.to_owned(), parsed, options, None), within)
}

fn all(text: &str) -> Vec<Token> {
    tokens_in(Dialect::Pipe, text, Span::new(0, text.len()))
}

/// The marked spans have the colour, and nothing else has.
#[track_caller]
fn check_with(options: Options, colour: Colour, source: &str) {
    let source = marked(source);
    let tokens = tokens_with(options, &source.text, Span::new(0, source.text.len()));
    let found = tokens.iter().filter(|it| it.paint.colour == colour).map(|it| it.span);
    assert_eq!(Vec::from_iter(found), source.spans, "{}", source.text);
}

#[track_caller]
fn check_as(dialect: Dialect, colour: Colour, source: &str) {
    check_with(Options { dialect, ..Options::default() }, colour, source);
}

#[track_caller]
fn check_typed(colour: Colour, source: &str) {
    for grammar in [Grammar::Tsx, Grammar::TypeScript] {
        check_with(Options { grammar, ..Options::default() }, colour, source);
    }
}

#[track_caller]
fn check(colour: Colour, source: &str) {
    check_as(Dialect::Pipe, colour, source);
}

#[test]
fn the_topic_is_the_dialects_own() {
    check(Colour::Topic, "x |> f(«#», '#') |> «#» % 2 |> g(%); // #");
    check_as(Dialect::Hack(TopicToken::Percent), Colour::Topic, "x |> «%» % 2 |> g(#)");
}

#[test]
fn two_dollars_are_the_topic_only_in_a_def() {
    check(Colour::Topic, "def f(x) = g(«$$») | h(«$$», $$ => $$)\n$$('a'); $$;");
    check(Colour::Function, "«$$»('a'); $$;");
    check(Colour::Variable, "$$('a'); «$$»;");
}

#[test]
fn captures_are_distinct_where_made_and_read() {
    check(Colour::Capture, "n as «n» |> f(«n», o.n, n => n) as «g» |> «g»; n;");
}

#[test]
fn composites_and_their_parameters_are_distinct() {
    let source = "composite c(expression «$r», attribute «$a») { return «$r».«$a»; }\n$r.$a;";
    check(Colour::CompositeParameter, source);
    check(Colour::Macro, "composite «c»(attribute $a) { return o.$a; }\n«c»(b); f(b);");
    check(Colour::Property, "composite c(attribute $a) { return o.$a; }\nc(«b»); f(b);");
}

#[test]
fn later_patterns_and_inner_nodes_win() {
    check(Colour::Function, "x |> «f» |> «g»(#, y)");
    check(Colour::String, "«`a »${b + 1}« c`»");
}

#[test]
fn typed_code_tells_types_from_values() {
    check_typed(Colour::Type, "type «a»<«t»> = «t» | n.«b»[]; let a: «string» = b as «a»;");
    check_typed(Colour::Keyword, "«interface» I { «readonly» type: «keyof» I } type + declare;");
    check_typed(Colour::Parameter, "function f(«a»: A, «b»?, ...«c»: C[]) {}");
    check_typed(Colour::Operator, "let a: A<B> «=» b «<» c;");
}

#[test]
fn typed_stages_are_calls_and_captures() {
    check_typed(Colour::Function, "x |> «f»<T> |> «g» as T |> «h»<T>(#, y as T)");
    check_typed(Colour::Capture, "x as T as «t» |> f(«t», # as t) as string |> g");
    check_typed(Colour::Topic, "def f<T>(x: T) -> T = «$$»! | g(«$$» as T)\nx |> «#»!.a");
}

#[test]
fn the_grammar_decides_whether_an_angle_bracket_begins_jsx() {
    let options = |grammar| Options { grammar, ..Options::default() };
    check_with(options(Grammar::TypeScript), Colour::Variable, "<T>«x» |> f");
    check_with(options(Grammar::Tsx), Colour::Variable, "<T>x</T> |> f");
}

#[test]
fn tokens_end_with_their_line() {
    check(Colour::Comment, "«/* a»\r\n\r\n«b»\r«c */»");
}

#[test]
fn a_range_has_the_tokens_that_reach_into_it() {
    let text = "/* a\nb */ x as y |> `${#}\n` + y |> f;\ndef g(a) = h($$)";
    let whole = all(text);
    for within in (0..text.len() - 4).map(|start| Span::new(start, start + 5)) {
        let reaches = |it: &&Token| it.span.start < within.end && within.start < it.span.end;
        let expected: Vec<_> = whole.iter().filter(reaches).copied().collect();
        assert_eq!(tokens_in(Dialect::Pipe, text, within), expected, "{within:?}");
    }
}

#[test]
fn a_long_chain_is_coloured_at_every_depth() {
    on_large_stack(|| check(Colour::Function, &format!("x{}", " |> «f»".repeat(5000))));
}

#[test]
fn a_text_past_a_limit_has_no_tokens() {
    assert_eq!(all(&format!("{}1{}", "[".repeat(2000), "]".repeat(2000))), []);
}

#[test]
fn every_cut_of_every_example_has_ordered_tokens_on_single_lines() {
    for text in cut_examples() {
        let tokens = all(text);
        assert!(tokens.is_sorted_by(|a, b| a.span.end <= b.span.start), "{text}");
        assert!(tokens.iter().all(|it| !text[it.span.range()].contains('\n')), "{text}");
    }
}

#[test]
fn the_highlighter_gives_the_editors_colours() {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let files: Vec<_> =
        crate::project::find_sources(&[examples]).into_iter().map(Result::unwrap).collect();
    assert!(files.len() > 5);
    for file in files {
        let (text, options) = (
            std::fs::read_to_string(&file).unwrap(),
            crate::project::options_for(Some(&file), &Default::default()),
        );
        let analysis = Analysis::from_parsed(
            text.clone(),
            crate::syntax::parse(&text, options.grammar, None),
            options,
            None,
        );
        assert!(highlighter::layers(analysis.parsed().unwrap(), options.grammar, &text).is_some());
        let shown = |tokens: Vec<Token>| {
            Vec::from_iter(tokens.iter().map(|it| (&text[it.span.range()], it.paint)))
        };
        assert_eq!(
            shown(highlighted(&analysis)),
            shown(tokens(&analysis, Span::new(0, text.len()))),
            "{file:?}"
        );
    }
}
