use std::{
    fmt,
    path::{Path, PathBuf},
};

use super::{
    babel::{self, Verdict},
    folders, is_standard_input,
};
use crate::model::{Dialect, FileKind, FileType, Host, Options, TopicToken};

/// What the user asked for, by flag or by editor setting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Overrides {
    pub dialect: Option<Dialect>,
    pub topic: Option<TopicToken>,
}

impl Overrides {
    fn resolve(&self) -> Option<Dialect> {
        match (self.dialect, self.topic) {
            (Some(Dialect::Hack(_)), Some(topic)) => Some(Dialect::Hack(topic)),
            (Some(dialect), _) => Some(dialect),
            // Three dialects have `#`, but only one has the other tokens.
            (None, None | Some(TopicToken::Hash)) => None,
            (None, Some(topic)) => Some(Dialect::Hack(topic)),
        }
    }

    /// A lone `#` chooses no dialect, but it is the topic of a `hack` chosen further down.
    fn adjust(&self, dialect: Dialect) -> Dialect {
        Self { dialect: Some(dialect), topic: self.topic }.resolve().unwrap_or(dialect)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    pub dialect: Dialect,
    pub reason: Reason,
    /// What is wrong with the `pipe.toml` that should have decided.
    pub problem: Option<String>,
}

impl Choice {
    fn new(dialect: Dialect, reason: Reason) -> Self {
        Self { dialect, reason, problem: None }
    }

    pub fn options(&self, file_type: FileType) -> Options {
        let is_guess = matches!(self.reason, Reason::Guessed(_) | Reason::NothingToGuessFrom);
        Options { is_guess, ..Options::for_file(self.dialect, file_type) }
    }

    /// The dialect, with its topic where there is a choice of one.
    pub fn describe(&self) -> String {
        match self.dialect {
            Dialect::Hack(topic) => format!("`hack` with the topic `{}`", topic.text()),
            dialect => format!("`{dialect}`"),
        }
    }

    /// What to tell the user, if the dialect is a guess.
    pub fn notice(&self) -> Option<String> {
        let Reason::Guessed(file) = &self.reason else { return None };
        Some(format!(
            "{} names no pipeline dialect. Using {}, which fits the project's pipelines best. \
            To choose one, set `dialect` in a pipe.toml.",
            file.display(),
            self.describe(),
        ))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    Overridden,
    PipeFile,
    Named(PathBuf),
    /// This configuration names no dialect, but could hide one.
    Guessed(PathBuf),
    /// As `Guessed`, in a project without a saved pipeline.
    NothingToGuessFrom,
    Default,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Overridden => formatter.write_str("chosen in the settings"),
            Self::PipeFile => formatter.write_str("a .pipe file"),
            Self::Named(file) => write!(formatter, "named in {}", file.display()),
            Self::Guessed(file) => {
                write!(formatter, "fits the pipelines best, and {} names none", file.display())
            }
            Self::NothingToGuessFrom | Self::Default => formatter.write_str("the default"),
        }
    }
}

/// The one place that orders the sources of a dialect.
pub fn choose_dialect(path: Option<&Path>, kind: FileKind, overrides: &Overrides) -> Choice {
    let choice = match (overrides.resolve(), path) {
        (Some(dialect), _) => Choice::new(dialect, Reason::Overridden),
        _ if kind == FileKind::Pipe => Choice::new(Dialect::Pipe, Reason::PipeFile),
        (None, Some(path)) => configured(&folders::normalise(path)),
        (None, None) => Choice::new(Dialect::Pipe, Reason::Default),
    };
    Choice { dialect: overrides.adjust(choice.dialect), ..choice }
}

fn configured(path: &Path) -> Choice {
    let by_babel = || by_babel(path).unwrap_or(Choice::new(Dialect::Pipe, Reason::Default));
    match folders::around(path).find_map(|folder| folder.pipe_toml.clone()) {
        Some((file, Ok(keys))) => {
            let named = keys.resolve().map(|dialect| Choice::new(dialect, Reason::Named(file)));
            let choice = named.unwrap_or_else(by_babel);
            Choice { dialect: keys.adjust(choice.dialect), ..choice }
        }
        Some((_, Err(problem))) => Choice { problem: Some(problem), ..by_babel() },
        None => by_babel(),
    }
}

fn by_babel(path: &Path) -> Option<Choice> {
    Some(match babel::verdict_for(path)? {
        Verdict::Named { dialect, file } => Choice::new(dialect, Reason::Named(file)),
        Verdict::Hidden { folder, file } => {
            match folders::around(path).find(|it| it.path == folder)?.guess.dialect(&folder) {
                Some(dialect) => Choice::new(dialect, Reason::Guessed(file)),
                None => Choice::new(Dialect::Pipe, Reason::NothingToGuessFrom),
            }
        }
    })
}

/// Text without a file, standard input included, counts as a `.pipe` file.
fn type_of(path: Option<&Path>) -> FileType {
    path.filter(|path| !is_standard_input(path)).map(FileType::of).unwrap_or_default()
}

pub fn choice_for(path: &Path, overrides: &Overrides) -> Choice {
    choose_dialect(Some(path), type_of(Some(path)).kind, overrides)
}

pub fn options_for(path: Option<&Path>, overrides: &Overrides) -> Options {
    let file_type = type_of(path);
    let options = choose_dialect(path, file_type.kind, overrides).options(file_type);
    Options { host: path.and_then(Host::of_module), ..options }
}

/// As [`options_for`], but refuses to guess where the configuration is broken.
pub fn sound_options_for(path: &Path, overrides: &Overrides) -> Result<Options, String> {
    let choice = choice_for(path, overrides);
    let options = Options { host: Host::of_module(path), ..choice.options(type_of(Some(path))) };
    choice.problem.map_or(Ok(options), Err)
}
