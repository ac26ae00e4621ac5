//! Compiles each file that Node asks for.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
};

use serde_json::{Value, json};
use url::Url;

use crate::{
    analysis::Analysis,
    eval::{
        Failure, Job,
        program::{self, Program},
    },
    lower::{Form, Lowered, Probed},
    model::{FileKind, FileType},
    project::{self, real_path},
};

/// The name of a text that is no file.
const UNNAMED: &str = "[input]";

pub struct Compiler<'a> {
    job: &'a Job,
    pub entry: PathBuf,
    pub probed: Probed,
    /// The answer for each file so far, since `import` and `require` may both ask.
    answers: HashMap<PathBuf, Value>,
    /// For each imported file, the specifier in the entry that first led to it.
    pub routes: HashMap<PathBuf, Option<String>>,
}

impl<'a> Compiler<'a> {
    pub fn new(job: &'a Job) -> Result<Self, Failure> {
        let unnamed = || job.workspace.folder.clone().unwrap_or_default().join(UNNAMED);
        let entry = real_path(&job.path.clone().unwrap_or_else(unnamed));
        let analysis = program::analyse(job.text.clone(), job.options)?;
        let Program { probed, .. } = Program::probe(job, &analysis)?;
        let answer = compiled(&entry, job.options.kind, &analysis, &probed.lowered);
        let answers = HashMap::from([(entry.clone(), answer)]);
        Ok(Self { job, entry, probed, answers, routes: HashMap::new() })
    }

    /// `null` leaves the file to Node.
    pub fn answer(&mut self, path: &Path, route: Option<String>) -> Value {
        // Node may spell it otherwise, as on a Windows share.
        let path = real_path(path);
        if !self.answers.contains_key(&path) {
            let answer = self.import(&path).unwrap_or_else(|error| json!({"error": error}));
            self.answers.insert(path.clone(), answer);
            self.routes.insert(path.clone(), route);
        }
        self.answers[&path].clone()
    }

    fn import(&self, path: &Path) -> Result<Value, String> {
        let workspace = &self.job.workspace;
        if FileType::recognise(path).is_none() {
            let json = workspace.buffer(path).filter(|_| crate::eval::imports::is_json(path));
            return Ok(json.map_or(Value::Null, |text| json!({"code": text, "format": "json"})));
        }
        let text = workspace.read(path)?;
        let options = project::options_for(Some(path), &workspace.overrides);
        crate::eval::guess::warn_of_guess(workspace.shorten(path), &text, options);
        match program::analyse(text.clone(), options) {
            Ok(analysis) => Ok(compiled(path, options.kind, &analysis, &analysis.lower(Form::Js))),
            Err(Failure { message, span, .. }) => {
                let location = program::location(workspace.shorten(path), &text, span.start);
                Err(format!("{message} (at {location})"))
            }
        }
    }
}

fn compiled(path: &Path, kind: FileKind, analysis: &Analysis, lowered: &Lowered) -> Value {
    let format = match kind {
        _ if !analysis.is_module() => Some("commonjs"),
        FileKind::Either if !is_in_module_package(path) => None,
        _ => Some("module"),
    };
    // A file that is plain JavaScript keeps any map of its own.
    let url = Url::from_file_path(path).ok().filter(|_| lowered.text != analysis.text());
    let map = url.map(|url| lowered.portable_map(analysis.model(), url.as_str()));
    json!({"code": lowered.text, "map": map, "format": format})
}

fn is_in_module_package(path: &Path) -> bool {
    let mut folders = path.ancestors().skip(1);
    let manifest = folders.find_map(|folder| fs::read(folder.join("package.json")).ok());
    let manifest = manifest.and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok());
    manifest.is_some_and(|manifest| manifest["type"] == "module")
}
