use serde_json::{Value, json};

pub fn position(line: usize, character: usize) -> Value {
    json!({"line": line, "character": character})
}

pub fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({"start": position(start.0, start.1), "end": position(end.0, end.1)})
}

/// A list of diagnostics, from the server or from `check`, as `code line:column-line:column`.
#[track_caller]
pub fn places(diagnostics: &Value) -> Vec<String> {
    let at = |position: &Value| format!("{}:{}", position["line"], position["character"]);
    let place = |diagnostic: &Value| {
        let (code, range) = (diagnostic["code"].as_str().unwrap(), &diagnostic["range"]);
        format!("{code} {}-{}", at(&range["start"]), at(&range["end"]))
    };
    diagnostics.as_array().unwrap().iter().map(place).collect()
}
