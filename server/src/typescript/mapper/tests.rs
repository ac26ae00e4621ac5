use std::path::Path;

use serde_json::{Value, json};

use super::{serve, spans, transform};
use crate::{analysis::on_large_stack, frames};

const SOURCE: &str = "\
// größe 🙂
composite total(expression $rows, attribute $field) { return $rows.reduce((a, b) => a + b.$field, 0); }
export def twice(n: int) -> int = Math.max(1) as most | $$ + most
export const f = async (é) => é as first |> await g(#, '🙂') |> total(#, price) |> ({ first, a: # });
";

fn replies(requests: &[Value]) -> Vec<Value> {
    let (mut input, mut output) = (Vec::new(), Vec::new());
    requests.iter().for_each(|it| frames::write(&mut input, &it.to_string()).unwrap());
    on_large_stack(|| serve(&mut input.as_slice(), &mut output).unwrap());
    let mut output = output.as_slice();
    std::iter::from_fn(|| serde_json::from_slice(&frames::read(&mut output)?).ok()).collect()
}

/// TypeScript refuses the whole file if one of these does not hold.
fn assert_valid(name: &str, source: &str) {
    let answer = transform(Path::new(name), source);
    let text = answer["text"].as_str().unwrap();
    let segments: Vec<spans::Segment> = serde_json::from_value(answer["mappings"].clone()).unwrap();
    let mut end = 0;
    for [start, length, from, from_length, relation, _] in segments {
        let (lowered, original) = (&text[start..start + length], &source[from..from + from_length]);
        assert!(end <= start && (relation != spans::VERBATIM || lowered == original), "{source}");
        end = start + length;
    }
    let directives = answer["diagnosticDirectives"]["directives"].clone();
    let mut end = 0;
    for [_, _, start, next_end, _] in serde_json::from_value::<Vec<[usize; 5]>>(directives).unwrap()
    {
        assert!(end <= start && text.get(start..next_end).is_some(), "{source}");
        end = next_end;
    }
    for error in answer["diagnostics"].as_array().unwrap() {
        let [start, length] = ["start", "length"].map(|it| error[it].as_u64().unwrap() as usize);
        assert!(source.get(start..start + length).is_some(), "{source}");
    }
}

#[test]
fn the_map_is_valid_wherever_the_text_is_cut() {
    on_large_stack(|| {
        for (at, character) in SOURCE.char_indices() {
            let without = format!("{}{}", &SOURCE[..at], &SOURCE[at + character.len_utf8()..]);
            assert_valid("a.pipe", &SOURCE[..at]);
            assert_valid("a.tpipe", &without);
        }
    });
}

#[test]
fn a_bad_request_is_refused_and_the_next_one_answered() {
    let params = json!({"fileName": "/a.pipe", "content": "1 as unused |> f()"});
    let replies = replies(&[
        json!({"id": 1, "method": "initialize", "params": {"positionEncodings": ["utf-16"]}}),
        json!({"id": 2, "method": "transform"}),
        json!({"id": 3, "method": "unknown"}),
        json!({"method": "a notification"}),
        json!({"id": "last", "method": "transform", "params": params}),
    ]);
    let codes: Vec<_> = replies.iter().map(|it| it["error"]["code"].as_i64()).collect();
    assert_eq!(codes, [Some(-32602), Some(-32602), Some(-32601), None]);
    let [error] = replies[3]["result"]["diagnostics"].as_array().unwrap().as_slice() else {
        panic!("{replies:?}")
    };
    assert!(error["messageText"].as_str().unwrap().ends_with("[topic-missing]"));
    assert_eq!([&error["start"], &error["length"]], [15, 3]);
}
