//! Lowers file after file for a loader or a bundler, as one line of JSON each way.

use std::{
    collections::BTreeSet,
    io,
    path::{Path, PathBuf},
};

use serde::Deserialize;
use serde_json::{Value, json};
use url::Url;

use super::{Outcome, Status, dialect::DialectArgs, outline, output};
use crate::{
    analysis::{Analysis, SourceFile},
    diagnostics::Diagnostic,
    frames::json_line,
    lower::{self, Erased, Form, Lowered, Modules, Surroundings},
    markup::Framework,
    model::Model,
    project::{self, Overrides, ReadError, Unreadable},
    recording,
    text::LineIndex,
};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    dialect: DialectArgs,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Request {
    #[serde(default)]
    id: Value,
    path: PathBuf,
    text: Option<String>,
    /// For a host that removes types itself.
    #[serde(default)]
    keep_types: bool,
    /// For a host that reads `import` and `export` in any file.
    #[serde(default)]
    keep_modules: bool,
    /// For a tool that wants a syntax tree, and no JavaScript.
    #[serde(default)]
    outline: bool,
    /// For a host that watches files.
    #[serde(default)]
    list_configuration: bool,
    /// For a host that runs the code under `record`.
    #[serde(default)]
    record: bool,
    #[serde(default)]
    surroundings: Surroundings,
    /// For a host that runs the code under a debugger.
    #[serde(default)]
    debug: bool,
}

pub fn run(args: Args) -> Outcome {
    for line in io::stdin().lines() {
        let line =
            line.map_err(|error| output::complain(format_args!("cannot read a request: {error}")))?;
        let (id, mut answer) = match serde_json::from_str::<Request>(&line) {
            Ok(request) => (request.id.clone(), respond(request, &args.dialect.overrides())),
            Err(error) => (
                serde_json::from_str::<Value>(&line).unwrap_or_default()["id"].clone(),
                refusal("request", error),
            ),
        };
        answer["id"] = id;
        output::print(&json_line(&answer))?;
    }
    Ok(Status::Fine)
}

fn respond(request: Request, overrides: &Overrides) -> Value {
    let listed = request.list_configuration.then(|| request.path.clone());
    let mut answer = transform(request, overrides);
    if let Some(path) = listed {
        let files = [project::configuration_files(&path), project::erasure_files(&path)].concat();
        let (present, absent): (BTreeSet<_>, BTreeSet<_>) =
            files.iter().filter_map(|it| it.to_str()).partition(|it| Path::new(it).exists());
        answer["configuration"] = json!({"present": present, "absent": absent});
    }
    answer
}

fn refusal(code: &str, message: impl ToString) -> Value {
    json!({"errors": [{"message": message.to_string(), "code": code, "line": 1, "column": 1}]})
}

fn transform(request: Request, overrides: &Overrides) -> Value {
    let Request {
        path, text, keep_types, keep_modules, outline, record, surroundings, debug, ..
    } = request;
    let text = match text.map_or_else(|| read(&path), Ok) {
        Ok(text) => text,
        Err(ReadError::Io(cause)) => return refusal("unreadable", Unreadable { path, cause }),
        Err(ReadError::Refused { text, diagnostic }) => {
            return json!({"errors": [described(&diagnostic, &text, &LineIndex::new(&text))]});
        }
    };
    if project::configuration_changed(&path) {
        project::forget_configuration();
    }
    let file = match project::sound_options_for(&path, overrides) {
        Ok(options) if outline => return outline::answer(&Analysis::new(text, options)),
        Ok(options) => SourceFile::new(text, options, Framework::of(&path)),
        Err(problem) => return refusal("configuration", problem),
    };
    let diagnostics = file.diagnostics();
    let list = |errors: bool| -> Vec<_> {
        let found = diagnostics.iter().filter(|it| it.is_error() == errors);
        found.map(|it| described(it, file.text(), file.lines())).collect()
    };
    let errors = list(true);
    if !errors.is_empty() {
        return json!({"errors": errors});
    }
    let watched = match &file {
        SourceFile::Plain(file) => {
            watched(&path, file.model(), record.then_some(surroundings), debug)
        }
        SourceFile::Component(..) => None,
    };
    let (mut lowered, mut is_module) =
        (watched.unwrap_or_else(|| file.lower(Form::Js)), file.is_module());
    let mut format = None;
    // A component's types are its framework's to remove.
    if let SourceFile::Plain(file) = &file
        && file.model().options.grammar.has_types()
        && !keep_types
    {
        let erasure = match project::erasure_for(&path) {
            Ok(erasure) => erasure,
            Err(problem) => return refusal("configuration", problem),
        };
        let modules = if keep_modules { Modules::Kept } else { Modules::ForNode };
        match file.erase(lowered, &erasure, modules) {
            Ok(erased) => Erased { lowered, is_module } = erased,
            Err(error) => return json!({"errors": [described(&error, file.text(), file.lines())]}),
        }
        format = Some(project::node_format(&path, file.model().options.kind, is_module));
    }
    let url = Url::from_file_path(&path)
        .map_or_else(|()| path.to_string_lossy().into_owned(), String::from);
    let map = (lowered.text != file.text()).then(|| lowered.portable_map_of(file.text(), &url));
    let map = map.and_then(|it| serde_json::from_str::<Value>(&it).ok());
    let mut answer =
        json!({"code": lowered.text, "map": map, "isModule": is_module, "warnings": list(false)});
    if let Some(format) = format {
        answer["format"] = json!(format);
    }
    answer
}

/// `recorded` is given for a recording. A package's pipelines are not the user's to record.
fn watched(
    path: &Path,
    model: &Model,
    recorded: Option<Surroundings>,
    debug: bool,
) -> Option<Lowered> {
    let is_users = !model.pipelines.is_empty() && !path.iter().any(|it| it == "node_modules");
    let record = |it| Some(lower::for_recording(model, &recording::note_source(path, model)?, it));
    recorded
        .filter(|_| is_users)
        .and_then(record)
        .or_else(|| debug.then(|| lower::for_debugging(model)))
}

/// Standard input holds the requests, under any name, and a pipe or a device may never end.
fn read(path: &Path) -> Result<String, ReadError> {
    if project::is_standard_input(path) || !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a file; send its `text`").into());
    }
    project::read_source(path)
}

fn described(diagnostic: &Diagnostic, text: &str, lines: &LineIndex) -> Value {
    let start = lines.file_position(text, diagnostic.span.start);
    json!({"message": diagnostic.message, "code": diagnostic.code.name(), "line": start.line + 1, "column": start.character + 1})
}
