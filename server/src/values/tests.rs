use serde_json::{Value, json};

use super::Part;

fn wire(value: &Value) -> Value {
    match value {
        Value::String(text) => json!(["string", text]),
        Value::Array(items) => {
            json!(["list", "", items.len(), items.iter().map(wire).collect::<Value>()])
        }
        Value::Object(fields) => {
            let inside = fields.iter().flat_map(|(key, it)| [json!(["string", key]), wire(it)]);
            json!(["object", "", fields.len(), inside.collect::<Value>()])
        }
        _ => json!(["literal", value.to_string()]),
    }
}

fn part(value: &Value) -> Part {
    serde_json::from_value(wire(value)).unwrap()
}

#[test]
fn a_glance_stops_where_node_does_and_the_whole_goes_on() {
    let deep = part(&json!({"a": {"b": {"c": {"d-e": [1, "it's"]}}}}));
    assert_eq!(deep.printed(), "{ a: { b: { c: [Object] } } }");
    assert_eq!(deep.printed_whole(), "{\n  a: {\n    b: { c: { 'd-e': [ 1, \"it's\" ] } }\n  }\n}");
}

#[test]
fn only_a_list_that_is_cut_begins_with_its_length() {
    assert_eq!(part(&json!([1, 2])).preview(20), "[ 1, 2 ]");
    assert_eq!(part(&(100..130).collect()).preview(20), "(30) [ 100, 101, 10…");
}

#[test]
fn like_records_make_a_table() {
    let records = json!([{"id": 1, "name": "茶\n"}, {"name": "coffee", "id": 22}]);
    assert_eq!(part(&records).table().unwrap(), "   id  name\n0  1   '茶\\n'\n1  22  'coffee'");
    for other in [
        json!([{"id": 1}]),
        json!([{"id": 1}, {"key": 1}]),
        json!([{"id": 1}, {"id": 1}, 2]),
        json!([[1], [2]]),
    ] {
        assert_eq!(part(&other).table(), None, "{other}");
    }
}

#[test]
fn json_comes_back_as_it_was_and_says_when_it_is_cut() {
    let value = json!({"a": [1.5, null, true, "x"], "b": {}});
    assert_eq!((part(&value).to_json(), part(&value).is_whole()), (value, true));
    let cut: Part =
        serde_json::from_value(json!(["list", "", 3, [["atom", "undefined"], ["atom", "1n"]]]))
            .unwrap();
    assert_eq!((cut.to_json(), cut.is_whole()), (json!([null, "1n"]), false));
}
