//! Which file is built to where, and which must not be written.

use std::{
    collections::{HashMap, HashSet},
    fmt::Display,
    fs,
    path::{Path, PathBuf},
};

use super::{
    Args, copying,
    ledger::Ledger,
    signature::{map_path, names_its_map},
};
use crate::{
    cli::{Status, output},
    model::{FileKind, FileType},
    project::{self, real_path},
    syntax::Grammar,
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Task {
    /// As the user would name it.
    pub source: PathBuf,
    /// Absolute, with links resolved.
    pub target: PathBuf,
    pub work: Work,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Work {
    Compile,
    /// TypeScript in a folder of JavaScript, where it may be another tool's to build.
    CompileIfPossible,
    Copy,
}

#[derive(PartialEq, Eq)]
pub enum Remark {
    Refusal(String),
    Warning(String),
}

impl Remark {
    pub fn passed_over(source: &Path, reason: impl Display) -> Self {
        Self::Warning(format!("{} is passed over: {reason}", source.display()))
    }

    pub fn show(&self) -> Status {
        match self {
            Self::Refusal(reason) => output::complain(reason),
            Self::Warning(text) => {
                output::print_error(&format!("warning: {}\n", output::printable(text)));
                Status::Fine
            }
        }
    }
}

impl Task {
    /// Says why it is not done.
    fn remark(&self, reason: String) -> Remark {
        match self.work {
            Work::CompileIfPossible => Remark::passed_over(&self.source, reason),
            Work::Compile | Work::Copy => Remark::Refusal(reason),
        }
    }

    pub fn outputs(&self) -> Vec<PathBuf> {
        let map = (self.work != Work::Copy).then(|| map_path(&self.target));
        map.into_iter().chain([self.target.clone()]).collect()
    }
}

/// Also says what is left out, and why. The output mirrors the folder that holds all `paths`,
/// so that imports between them keep working.
pub fn plan(args: &Args, ledger: &Ledger) -> (Vec<Task>, Vec<Remark>) {
    let paths = &args.paths;
    let mut remarks = Vec::new();
    let out_dir = &ledger.folder;
    let folders: Vec<_> = paths.iter().map(|it| folder_of(it)).collect();
    let base = &base(paths);

    let found = project::find_sources(paths)
        .into_iter()
        .filter_map(|it| it.map_err(|error| remarks.push(Remark::Refusal(error.to_string()))).ok());
    // A script that would be built onto itself, and has a map, is some compiler's output.
    let is_compiled = |it: &Path| {
        base == out_dir && it.is_file() && fs::read(it).is_ok_and(|text| names_its_map(it, &text))
    };
    let is_output = |it: &Path| it.starts_with(out_dir) && (ledger.wrote(it) || is_compiled(it));
    let is_source = |it: &PathBuf| !is_output(&located(it));
    let sources: Vec<_> = found.filter(is_source).collect();
    let protected: HashSet<_> = sources.iter().map(|it| real_path(it)).collect();
    let is_wanted = |it: &PathBuf| {
        !located(it).starts_with(out_dir)
            || folders.iter().any(|folder| folder.starts_with(out_dir))
    };

    let mirrored = |place: &Path| out_dir.join(place.strip_prefix(base).unwrap_or(place));

    let (declarations, sources): (Vec<_>, Vec<_>) = (sources.into_iter().filter(is_wanted))
        .partition(|it| FileType::of(it).grammar == Grammar::Declarations);
    let named = declarations.iter().filter(|it| paths.contains(it));
    remarks.extend(named.map(|it| Remark::passed_over(it, "it holds only types")));
    let has_javascript = sources.iter().any(|it| !FileType::of(it).grammar.has_types());
    let mut tasks = Vec::new();
    for source in &sources {
        let is_piped = project::is_standard_input(source);
        let place = located(if is_piped { Path::new("stdin.pipe") } else { source });
        let target = built_name(mirrored(&place));
        let may_be_anothers = has_javascript && is_typescript(source) && !paths.contains(source);
        let work = if may_be_anothers { Work::CompileIfPossible } else { Work::Compile };
        let task = Task { source: source.clone(), target, work };
        let target = &task.target;
        let is_neighbour =
            target.parent() == place.parent() && target.exists() && !is_output(target);
        if is_neighbour || task.outputs().iter().any(|it| protected.contains(&real_path(it))) {
            let (source, target) = (source.display(), target.display());
            remarks.push(task.remark(format!("building {source} would overwrite the source file {target}; choose another `--out-dir`")));
        } else {
            tasks.push(task);
        }
    }
    drop_rivals(&mut tasks, &mut remarks);

    if args.copy_files {
        let mut seen: HashSet<_> = sources.iter().map(|it| located(it)).collect();
        let outputs: HashSet<_> = tasks.iter().flat_map(Task::outputs).collect();
        for source in copying::candidates(paths).filter(is_wanted).filter(is_source) {
            let place = located(&source);
            let target = mirrored(&place);
            if target == place || !seen.insert(place) {
                continue;
            }
            if outputs.contains(&target) {
                let reason = format!("{} is built from another file", target.display());
                remarks.push(Remark::passed_over(&source, reason));
            } else {
                tasks.push(Task { source, target, work: Work::Copy });
            }
        }
    }
    (tasks, remarks)
}

/// By an extension of TypeScript's own.
fn is_typescript(source: &Path) -> bool {
    let FileType { kind, grammar } = FileType::of(source);
    grammar.has_types() && kind != FileKind::Pipe
}

fn built_name(path: PathBuf) -> PathBuf {
    match FileType::recognise(&path) {
        Some(FileType { kind, grammar }) if kind != FileKind::Pipe && !grammar.has_types() => path,
        Some(FileType { kind: FileKind::Module, .. }) => path.with_extension("mjs"),
        Some(FileType { kind: FileKind::Script, .. }) => path.with_extension("cjs"),
        _ => path.with_extension("js"),
    }
}

/// Of the sources that would have one output, JavaScript goes before TypeScript. Equals are all
/// left out.
fn drop_rivals(tasks: &mut Vec<Task>, remarks: &mut Vec<Remark>) {
    let mut by_target: HashMap<_, Vec<_>> = HashMap::new();
    for task in tasks.iter() {
        by_target.entry(task.target.clone()).or_default().push(task.source.clone());
    }
    let has_types = |source: &Path| FileType::of(source).grammar.has_types();
    tasks.retain(|task| {
        let (all, target) = (&by_target[&task.target], task.target.display());
        let plain: Vec<_> = all.iter().filter(|it| !has_types(it)).collect();
        if let Some(first) = plain.first().filter(|_| has_types(&task.source)) {
            let reason = format!("{target} is built from {}", first.display());
            remarks.push(Remark::passed_over(&task.source, reason));
            return false;
        }
        let rivals = if plain.is_empty() { all.iter().collect() } else { plain };
        let [first, second, ..] = rivals[..] else { return true };
        if task.source == *first {
            let (first, second) = (first.display(), second.display());
            remarks.push(
                task.remark(format!("{first} and {second} would both become {target}; rename one")),
            );
        }
        false
    });
}

/// The folder that holds all `paths`.
pub fn base(paths: &[PathBuf]) -> PathBuf {
    let folders: Vec<_> = paths.iter().map(|it| folder_of(it)).collect();
    let is_common = |candidate: &&Path| folders.iter().all(|it| it.starts_with(candidate));
    folders.first().and_then(|it| it.ancestors().find(is_common)).unwrap_or(Path::new("")).into()
}

fn folder_of(path: &Path) -> PathBuf {
    if path.is_dir() {
        real_path(path)
    } else {
        located(path).parent().map(Path::to_owned).unwrap_or_default()
    }
}

/// Where a file is, without following a link that is the file itself.
pub fn located(file: &Path) -> PathBuf {
    let folder = file.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    real_path(folder).join(file.file_name().unwrap_or_default())
}
