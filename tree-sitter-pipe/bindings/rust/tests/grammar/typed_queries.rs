use tree_sitter::{Language, Parser, Query, QueryCursor, StreamingIterator};
use tree_sitter_pipe::typescript::{
    FOLDS_QUERY, HIGHLIGHTS_QUERY, INDENTS_QUERY, INJECTIONS_QUERY, LANGUAGE_TSX,
    LANGUAGE_TYPESCRIPT, LOCALS_QUERY, TAGS_QUERY,
};

/// Each capture's text and name, by start and then by pattern.
#[track_caller]
fn captures<'a>(language: Language, query: &str, source: &'a str) -> Vec<(&'a str, String)> {
    let query = Query::new(&language, query).unwrap();
    assert!((0..query.pattern_count()).all(|it| query.general_predicates(it).is_empty()));
    let mut parser = Parser::new();
    parser.set_language(&language).unwrap();
    let tree = parser.parse(source, None).unwrap();
    assert!(!tree.root_node().has_error(), "{}", tree.root_node().to_sexp());
    let mut cursor = QueryCursor::new();
    let mut matches = cursor.matches(&query, tree.root_node(), source.as_bytes());
    let mut found = Vec::new();
    while let Some(matched) = matches.next() {
        for capture in matched.captures() {
            let name = query.capture_names()[capture.index as usize].to_owned();
            let range = capture.node.byte_range();
            found.push((range.start, matched.pattern_index, &source[range], name));
        }
    }
    found.sort();
    found.into_iter().map(|(_, _, text, name)| (text, name)).collect()
}

#[track_caller]
fn captured_as<'a>(query: &str, name: &str, source: &'a str) -> Vec<&'a str> {
    let all = captures(LANGUAGE_TSX.into(), query, source);
    all.into_iter().filter(|it| it.1 == name).map(|it| it.0).collect()
}

#[test]
fn the_last_pattern_gives_each_construct_its_colour() {
    let source = "declare namespace app { enum mode { on } }\n\
                  interface box<t> { readonly size?: number; open(key: lib.id): key is t }\n\
                  x |> parse as order as kept |> new Set<box> |> pick<t> |> # satisfies box;";
    let found = captures(LANGUAGE_TSX.into(), HIGHLIGHTS_QUERY, source);
    for (text, expected) in [
        ("declare", "keyword.modifier"),
        ("namespace", "keyword.type"),
        ("app", "module"),
        ("mode", "type"),
        ("on", "constant"),
        ("box", "type"),
        ("readonly", "keyword.modifier"),
        ("size", "variable.member"),
        ("?", "punctuation.special"),
        ("number", "type.builtin"),
        ("open", "function.method"),
        ("key", "variable.parameter"),
        ("lib", "module"),
        ("id", "type"),
        ("is", "keyword.operator"),
        ("parse", "function.call"),
        ("order", "type"),
        ("kept", "variable.capture"),
        ("Set", "constructor"),
        ("pick", "function.call"),
        ("<", "punctuation.bracket"),
        ("#", "variable.builtin.topic"),
        ("satisfies", "keyword.operator"),
    ] {
        assert_eq!(found.iter().rfind(|it| it.0 == text).unwrap().1, expected, "{text}");
    }
}

#[test]
fn an_angle_bracket_begins_a_tag_only_with_jsx() {
    let last = |language: Language, source| {
        let found = captures(language, HIGHLIGHTS_QUERY, source);
        found.into_iter().rfind(|it| it.0 == "b").unwrap().1
    };
    assert_eq!(last(LANGUAGE_TSX.into(), "<b>x</b>"), "tag");
    assert_eq!(last(LANGUAGE_TYPESCRIPT.into(), "<b>x"), "type");
}

#[test]
fn locals_define_values_and_no_types() {
    let source = "type T = 1; enum E {} function f(a: T, b?, ...c: T[]) { let d: T }";
    assert_eq!(captured_as(LOCALS_QUERY, "local.definition", source), ["E", "a", "b", "c", "d"]);
}

#[test]
fn tags_name_declarations_and_generic_calls() {
    let source = "interface I { m(): J } type T = 1; enum E {} namespace N {}\n\
                  function f(); g<T>(); x |> h<T>; class C implements I {}";
    let names = ["I", "m", "J", "T", "E", "N", "f", "g", "h", "C", "I"];
    assert_eq!(captured_as(TAGS_QUERY, "name", source), names);
}

#[test]
fn the_bodies_of_types_fold_and_indent() {
    let source = "interface I { a: [1] } enum E { b }";
    let bodies = ["{ a: [1] }", "[1]", "{ b }"];
    assert_eq!(captured_as(FOLDS_QUERY, "fold", source), bodies);
    assert_eq!(captured_as(INDENTS_QUERY, "indent.begin", source), bodies);
}

#[test]
fn typed_code_has_the_injections_of_javascript() {
    let source = "const q: Query = sql`select 1`";
    assert_eq!(captured_as(INJECTIONS_QUERY, "injection.content", source), ["select 1"]);
}
