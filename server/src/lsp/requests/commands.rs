//! `workspace/executeCommand`. Every command takes one object.

use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{ExecuteCommandParams, Url},
};

use super::{
    actions,
    evaluate::{evaluate, set_live},
    jsx, values,
};
use crate::{
    analysis::Analysis,
    ide::detect::uses_pipe,
    lower::Form,
    lsp::session::{
        document::file_path,
        server::{Server, request_failed},
    },
    model::{FileType, TopicToken},
    project,
};

pub const NAMES: &[&str] = &[
    "pipe.applyEdit",
    "pipe.clearValues",
    "pipe.closingTag",
    "pipe.desugar",
    "pipe.detect",
    "pipe.dialect",
    "pipe.evaluate",
    "pipe.evaluateAsYouType",
    "pipe.showRun",
    "pipe.valueAsJson",
    "pipe.values",
];

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    match params.command.as_str() {
        "pipe.applyEdit" => actions::apply(server, argument(&params)?).await,
        "pipe.closingTag" => jsx::closing_tag(server, argument(&params)?).await,
        "pipe.desugar" => desugar(server, argument(&params)?).await,
        "pipe.detect" => Ok(detect(server, argument(&params)?).await),
        "pipe.dialect" => dialect(server, argument(&params)?),
        "pipe.evaluate" => evaluate(server, argument(&params)?).await,
        "pipe.evaluateAsYouType" => set_live(server, argument(&params)?),
        "pipe.clearValues" => values::clear(server, argument(&params)?),
        "pipe.showRun" => values::show_run(server, argument(&params)?).await,
        "pipe.valueAsJson" => values::as_json(server, argument(&params)?).await,
        "pipe.values" => values::list(server, argument(&params)?).await,
        unknown => Err(Error::invalid_params(format!("There is no command `{unknown}`."))),
    }
}

fn argument<T: DeserializeOwned>(params: &ExecuteCommandParams) -> Result<T> {
    let wrong = |why| Error::invalid_params(format!("`{}` takes one object{why}.", params.command));
    match params.arguments.as_slice() {
        [argument] => T::deserialize(argument).map_err(|error| wrong(format!(": {error}"))),
        _ => Err(wrong(String::new())),
    }
}

#[derive(Deserialize)]
struct DesugarArgument {
    uri: Url,
    form: Option<Form>,
}

async fn desugar(server: &Server, argument: DesugarArgument) -> Result<Value> {
    let snapshot = server.require(&argument.uri)?;
    let work = move || {
        if let Some(mistake) = snapshot.diagnostics().iter().find(|found| found.is_error()) {
            let line = snapshot.position(mistake.span.start).line + 1;
            return Err(request_failed(format!("Line {line} has a mistake. {}", mistake.message)));
        }
        Ok(json!({"text": snapshot.lower(argument.form.unwrap_or(Form::Js)).text}))
    };
    server.analyse(work).await
}

#[derive(Deserialize)]
struct DetectArgument {
    uri: Url,
    text: String,
}

async fn detect(server: &Server, DetectArgument { uri, text }: DetectArgument) -> Value {
    let overrides = server.settings().overrides;
    let work = move || {
        let file_type = FileType::of(uri.path().as_ref());
        let choice =
            project::choose_dialect(file_path(&uri).as_deref(), file_type.kind, &overrides);
        json!({"usesPipe": uses_pipe(&Analysis::new(text, choice.options(file_type)))})
    };
    server.analyse(work).await
}

#[derive(Deserialize)]
struct DialectArgument {
    uri: Url,
}

fn dialect(server: &Server, argument: DialectArgument) -> Result<Value> {
    let choice = &server.require(&argument.uri)?.origin.choice;
    Ok(json!({
        "dialect": choice.dialect.name(),
        "topic": choice.dialect.topic().map(TopicToken::text),
        "reason": choice.reason.to_string(),
    }))
}
