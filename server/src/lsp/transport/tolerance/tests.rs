use super::*;

fn mended(method: &str, mut params: Value) -> Value {
    mend(method, &mut params);
    params
}

fn initialize() -> Value {
    json!({
        "processId": 1,
        "trace": "off",
        "clientInfo": {"name": "editor", "version": "1"},
        "workspaceFolders": [{"uri": "file:///a", "name": "a"}],
        "initializationOptions": {"dialect": "hack"},
        "capabilities": {
            "general": {"positionEncodings": ["utf-8"]},
            "workspace": {
                "configuration": true,
                "workspaceEdit": {"resourceOperations": ["rename"], "failureHandling": "undo"},
            },
            "textDocument": {
                "hover": {"contentFormat": ["markdown", "plaintext"]},
                "foldingRange": {"rangeLimit": 5, "foldingRangeKind": {"valueSet": ["region"]}},
                "publishDiagnostics": {"tagSupport": {"valueSet": [1, 2]}},
                "semanticTokens": {
                    "requests": {"range": true, "full": {"delta": true}},
                    "tokenTypes": ["type"],
                    "tokenModifiers": [],
                    "formats": ["relative"],
                },
            },
        },
    })
}

/// The pointers to `value` and all in it.
fn pointers(value: &Value, at: String) -> Vec<String> {
    let inner: Vec<_> = match value {
        Value::Array(all) => all.iter().enumerate().map(|(i, it)| (i.to_string(), it)).collect(),
        Value::Object(all) => all.iter().map(|(name, it)| (name.clone(), it)).collect(),
        _ => Vec::new(),
    };
    let inner = inner.into_iter().flat_map(|(name, it)| pointers(it, format!("{at}/{name}")));
    inner.chain([at.clone()]).collect()
}

#[test]
fn any_wrong_value_in_initialize_costs_only_itself() {
    let sound = initialize();
    let all = pointers(&sound, String::new());
    for place in all.iter().filter(|it| !it.is_empty()) {
        for wrong in [json!("new"), json!(-1.5), json!(null), json!([{}]), json!({"new": 1})] {
            let mut sent = sound.clone();
            *sent.pointer_mut(place).unwrap() = wrong.clone();
            let kept = mended("initialize", sent);
            read::<InitializeParams>(&kept).unwrap_or_else(|it| panic!("{place} {wrong}: {it}"));
            // The items of a list move up when one is left out.
            let lost = place.find("/0").map_or(&**place, |end| &place[..end]);
            for other in all.iter().filter(|it| !it.starts_with(lost) && !lost.starts_with(*it)) {
                assert_eq!(kept.pointer(other), sound.pointer(other), "{place} {wrong}: {other}");
            }
        }
    }
}

#[test]
fn a_list_keeps_its_known_values_in_order() {
    let hover =
        |formats| json!({"capabilities": {"textDocument": {"hover": {"contentFormat": formats}}}});
    let sent = hover(json!(["html", "plaintext", 7, "html", "markdown"]));
    assert_eq!(mended("initialize", sent), hover(json!(["plaintext", "markdown"])));
}

#[test]
fn a_diagnostic_keeps_what_is_known_and_is_given_no_place() {
    let range = json!({"start": {"line": 1, "character": 2}, "end": {"line": 3, "character": 4}});
    let odd = json!({"range": range, "message": "m", "tags": ["new", 1, 9], "severity": "fatal"});
    let context =
        json!({"diagnostics": [odd, {"message": "m"}], "only": ["quickfix"], "triggerKind": "new"});
    let kept = json!({"range": range, "message": "m", "tags": [1, 9]});
    assert_eq!(
        mended("textDocument/codeAction", json!({"context": context})),
        json!({"context": {"diagnostics": [kept], "only": ["quickfix"]}})
    );
}

#[test]
fn a_file_event_of_an_unknown_type_is_still_an_event() {
    let events = |kind| json!({"changes": [{"uri": "file:///a", "type": kind}, {"uri": "file:///b", "type": 9}]});
    assert_eq!(mended("workspace/didChangeWatchedFiles", events(json!("moved"))), events(json!(0)));
}
