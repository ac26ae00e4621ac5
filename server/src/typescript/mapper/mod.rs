//! The content mapper: TypeScript starts it, and asks it what a `.pipe` or `.tpipe` file means.
//! The protocol is in `typescript/schemas/contentmapper.schema.json`.

mod silence;
mod spans;
#[cfg(test)]
mod tests;

use std::{
    io::{self, BufRead, Write},
    panic,
    path::Path,
};

use serde_json::{Value, json};

use crate::{
    analysis::Analysis,
    diagnostics::{Code, Diagnostic},
    frames, lower,
    project::{self, Overrides},
};

const METHOD_NOT_FOUND: i32 = -32601;
const INVALID_PARAMS: i32 = -32602;
const INTERNAL_ERROR: i32 = -32603;

type Answer = Result<Value, (i32, String)>;

/// Answers requests until the input ends.
pub fn serve(input: &mut impl BufRead, output: &mut impl Write) -> io::Result<()> {
    while let Some(body) = frames::read(input) {
        let request: Value = serde_json::from_slice(&body).unwrap_or_default();
        let (Some(id), Some(method)) = (request.get("id"), request["method"].as_str()) else {
            continue;
        };
        let crashed = |_| Err((INTERNAL_ERROR, "A bug in pipe-lsp stopped the work.".to_owned()));
        let answer = panic::catch_unwind(|| answer(method, &request["params"]));
        let reply = match answer.unwrap_or_else(crashed) {
            Ok(result) => json!({"jsonrpc": "2.0", "id": id, "result": result}),
            Err((code, message)) => {
                json!({"jsonrpc": "2.0", "id": id, "error": {"code": code, "message": message}})
            }
        };
        frames::write(output, &reply.to_string())?;
    }
    Ok(())
}

fn answer(method: &str, params: &Value) -> Answer {
    let invalid = |message: &str| Err((INVALID_PARAMS, message.to_owned()));
    match method {
        "initialize" => match params["positionEncodings"].as_array() {
            Some(offered) if offered.contains(&json!("utf-8")) => {
                Ok(json!({"positionEncoding": "utf-8", "diagnosticSource": "pipe"}))
            }
            _ => invalid("pipe-lsp counts positions in UTF-8, which was not offered."),
        },
        "openProject" => Ok(json!({})),
        "closeProject" => Ok(Value::Null),
        "transform" => match (params["fileName"].as_str(), params["content"].as_str()) {
            (Some(name), Some(content)) => Ok(transform(Path::new(name), content)),
            _ => invalid("`transform` needs `fileName` and `content`."),
        },
        _ => Err((METHOD_NOT_FOUND, format!("pipe-lsp has no method `{method}`."))),
    }
}

fn transform(path: &Path, content: &str) -> Value {
    let options = project::options_for(Some(path), &Overrides::default());
    let file = Analysis::new(content.to_owned(), options);
    let lowered = lower::typed_for_tsc(file.model()).lowered;
    // TypeScript would make an error of a warning, and then check no types at all.
    let errors: Vec<_> = file.diagnostics().iter().filter(|it| it.is_error()).collect();
    json!({
        "text": lowered.text,
        "extension": if options.grammar.has_types() { ".tsx" } else { ".jsx" },
        "mappings": spans::of(file.model(), &lowered),
        "diagnosticDirectives": silence::directives(file.model(), &lowered, &errors),
        "diagnostics": errors.into_iter().map(described).collect::<Vec<_>>(),
    })
}

fn described(error: &Diagnostic) -> Value {
    json!({
        "messageText": format!("{} [{}]", error.message, error.code.name()),
        "start": error.span.start,
        "length": error.span.len(),
        "code": number(error.code),
    })
}

/// TypeScript wants a number. One made from the name stays the same when codes are added.
fn number(code: Code) -> u64 {
    1000 + xxhash_rust::xxh3::xxh3_64(code.name().as_bytes()) % 9000
}
