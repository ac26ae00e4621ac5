//! Compiles each file that Node asks for.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use serde_json::{Value, json};
use url::Url;

use crate::{
    analysis::Analysis,
    eval::{
        Failure, Job, Purpose,
        program::{self, Program},
    },
    lower::{Erased, Form, Lowered, Modules, Probed, for_debugging},
    model::FileType,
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
        let Program { probed, is_module } = Program::probe(job, &analysis)?;
        let answer = compiled(&entry, &analysis, &probed.lowered, is_module);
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
        let compile = || {
            let analysis = program::analyse(text.clone(), options)?;
            let lowered = match self.job.purpose {
                Purpose::Debug => for_debugging(analysis.model()),
                _ => analysis.lower(Form::Js),
            };
            let Erased { lowered, is_module } =
                program::erase(&analysis, lowered, Some(path), Modules::ForNode)?;
            Ok(compiled(path, &analysis, &lowered, is_module))
        };
        compile().map_err(|Failure { message, span, .. }| {
            let location = program::location(workspace.shorten(path), &text, span.start);
            format!("{message} (at {location})")
        })
    }
}

fn compiled(path: &Path, analysis: &Analysis, lowered: &Lowered, is_module: bool) -> Value {
    let format = project::node_format(path, analysis.model().options.kind, is_module);
    // A file that is plain JavaScript keeps any map of its own.
    let url = Url::from_file_path(path).ok().filter(|_| lowered.text != analysis.text());
    let map = url.map(|url| lowered.portable_map(analysis.model(), url.as_str()));
    let had_types = analysis.model().options.grammar.has_types();
    json!({"code": lowered.text, "map": map, "format": format, "hadTypes": had_types})
}
