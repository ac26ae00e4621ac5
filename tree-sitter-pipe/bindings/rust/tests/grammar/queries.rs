use tree_sitter::{Query, QueryCursor, StreamingIterator};
use tree_sitter_pipe::{
    FOLDS_QUERY, HIGHLIGHTS_QUERY, INDENTS_QUERY, INJECTIONS_QUERY, LANGUAGE, LOCALS_QUERY,
    TAGS_QUERY,
};

use crate::parse;

fn compile(source: &str) -> Query {
    Query::new(&LANGUAGE.into(), source).unwrap()
}

#[test]
fn every_query_compiles_without_an_editor_specific_predicate() {
    for source in
        [HIGHLIGHTS_QUERY, LOCALS_QUERY, INJECTIONS_QUERY, FOLDS_QUERY, INDENTS_QUERY, TAGS_QUERY]
    {
        let query = compile(source);
        for pattern in 0..query.pattern_count() {
            assert!(query.general_predicates(pattern).is_empty());
        }
    }
}

#[test]
fn the_last_pattern_gives_each_construct_its_colour() {
    let source = "composite twice(expression $e) { return $e; }\n\
                  def p(n: int) = $$ + 1\n\
                  x as first |> tacit |> g(#)";
    let query = compile(HIGHLIGHTS_QUERY);
    let tree = parse(source);
    let mut found = Vec::new();
    let mut cursor = QueryCursor::new();
    let mut captures = cursor.captures(&query, tree.root_node(), source.as_bytes());
    while let Some((matched, index)) = captures.next() {
        let capture = matched.captures()[*index];
        let name = query.capture_names()[capture.index as usize];
        found.push((capture.node.start_byte(), matched.pattern_index, name));
    }

    for (text, expected) in [
        ("twice", "function.macro"),
        ("$e", "variable.parameter.composite"),
        ("def", "keyword.function"),
        ("int", "type.builtin"),
        ("$$", "variable.builtin.topic"),
        ("first", "variable.capture"),
        ("|>", "operator"),
        ("tacit", "function.call"),
        ("#", "variable.builtin.topic"),
    ] {
        let start = source.find(text).unwrap();
        let winner = found.iter().filter(|(at, ..)| *at == start).max().unwrap();
        assert_eq!(winner.2, expected, "{text}");
    }
}
