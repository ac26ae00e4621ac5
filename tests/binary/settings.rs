use serde_json::{Value, json};

use crate::support::Client;

const URI: &str = "file:///a.pipe";

fn dialect(client: &mut Client) -> String {
    let choice = client.command("pipe.dialect", json!({"uri": URI})).unwrap();
    [&choice["dialect"], &choice["topic"]].map(|word| word.as_str().unwrap_or("-")).join(" ")
}

fn configure(client: &mut Client, section: Value) {
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"pipe": section}}));
}

#[test]
fn initialization_options_choose_the_dialect() {
    for (options, expected) in [
        (json!({"dialect": "smart"}), "smart #"),
        (json!({"pipe": {"dialect": "hack"}}), "hack %"),
        (json!({"dialect": "hack", "topic": "#"}), "hack #"),
        (json!({"dialect": "auto", "topic": "@@"}), "hack @@"),
        (json!({"dialect": "", "topic": ""}), "pipe #"),
        (json!({"dialect": "minimal", "topic": "%"}), "minimal -"),
        (json!([]), "pipe #"),
    ] {
        let mut client = Client::start_with(json!({"initializationOptions": options}));
        client.open(URI, "");
        assert_eq!(dialect(&mut client), expected);
        assert!(client.shut_down().iter().all(|sent| sent["method"] != "window/showMessage"));
    }
}

#[test]
fn a_change_applies_to_open_documents() {
    let mut client = Client::start();
    client.open(URI, "1 |> f(%)");
    assert_ne!(client.diagnostics(URI, 1), json!([]));
    configure(&mut client, json!({"dialect": "hack"}));
    assert_eq!(client.diagnostics(URI, 1), json!([]));
    configure(&mut client, json!({}));
    assert_ne!(client.diagnostics(URI, 1), json!([]));
}

#[test]
fn the_section_overrides_the_options_one_setting_at_a_time() {
    let options = json!({"dialect": "hack", "topic": "^"});
    let mut client = Client::start_with(json!({"initializationOptions": options}));
    client.open(URI, "");
    configure(&mut client, json!({"topic": "^^", "dialect": null}));
    assert_eq!(dialect(&mut client), "hack ^^");
    configure(&mut client, json!({"topic": "", "dialect": "auto"}));
    assert_eq!(dialect(&mut client), "pipe #");
}

#[test]
fn the_section_is_asked_for_and_a_late_answer_is_dropped() {
    let mut client = Client::start_with(json!({"capabilities": {"workspace": {
        "configuration": true, "didChangeConfiguration": {"dynamicRegistration": true},
    }}}));
    let registration = client.receive("client/registerCapability")["params"].take();
    assert_eq!(registration["registrations"][0]["method"], "workspace/didChangeConfiguration");
    let early = client.receive("workspace/configuration");
    assert_eq!(early["params"]["items"], json!([{"section": "pipe"}]));
    client.open(URI, "1 |> f(%)");
    assert_ne!(client.diagnostics(URI, 1), json!([]));

    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    let late = client.receive("workspace/configuration");
    client.answer(&late, json!([{"dialect": "hack"}]));
    assert_eq!(client.diagnostics(URI, 1), json!([]));
    client.answer(&early, json!([{"dialect": "smart"}]));
    // A round trip, after which the server has dealt with that answer.
    client.hover(URI, 0, 0);
    assert_eq!(dialect(&mut client), "hack %");
}

#[test]
fn hover_takes_its_form_from_the_settings() {
    let mut client = Client::start();
    client.open(URI, "x |> f |> g(#, #)");
    for (section, is_do) in [
        (json!({"hover": {"form": "do"}}), true),
        (json!({}), false),
        (json!({"hover.form": "do"}), true),
    ] {
        configure(&mut client, section);
        let hover = client.hover(URI, 0, 2)["contents"]["value"].take();
        assert_eq!(hover.as_str().unwrap().contains("do {"), is_do, "{hover}");
    }
}

#[test]
fn a_bad_value_is_named_once_and_spoils_no_other() {
    let options = json!({"dialect": "smart", "hover": {"form": 3}});
    let mut client = Client::start_with(json!({"initializationOptions": options}));
    assert_eq!(
        client.receive("window/showMessage")["params"]["message"],
        "The setting `pipe.hover.form` cannot be 3. Use one of: js, nested, do, dummy."
    );
    client.open(URI, "");
    assert_eq!(dialect(&mut client), "smart #");
    configure(&mut client, json!({"dialect": "elixir"}));
    let next = client.receive("window/showMessage")["params"]["message"].take();
    assert!(next.as_str().unwrap().contains(r#"`pipe.dialect` cannot be "elixir""#), "{next}");
    assert!(client.shut_down().iter().all(|sent| sent["method"] != "window/showMessage"));
}
