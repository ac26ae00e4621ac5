//! An import of a relative file that is not there, without TypeScript.

use serde_json::json;

use crate::support::{Client, Project};

const MAIN: &str =
    "import './cart.pipe';\nimport './tax';\nimport './crat.pipe';\nimport 'a-package';\n";

fn project() -> Project {
    Project::new(&[("main.pipe", MAIN), ("cart.pipe", ""), ("tax.ts", "")])
}

#[test]
fn check_warns_and_names_the_file_that_was_meant() {
    let output = project().pipe_lsp(&["check", "main.pipe"]).run().exits(0);
    let said = output.stdout + &output.stderr;
    assert_eq!(said.matches("warning[import-missing]").count(), 1, "{said}");
    assert!(said.contains("main.pipe:3:8") && said.contains("./cart.pipe"), "{said}");
}

#[test]
fn the_warning_goes_when_the_file_comes() {
    let project = project();
    let uri = format!("file://{}/main.pipe", project.root().display());
    let mut client = Client::start_with(json!({"initializationOptions": {"types.enable": false}}));
    client.open(&uri, MAIN);
    let found = client.diagnostics(&uri, 1);
    assert_eq!(found.as_array().unwrap().len(), 1, "{found}");
    assert_eq!((&found[0]["code"], &found[0]["severity"]), (&json!("import-missing"), &json!(2)));
    project.write("crat.pipe", "");
    assert_eq!(client.diagnostics(&uri, 1), json!([]));
}
