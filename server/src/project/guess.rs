//! The dialect that fits a project's pipelines best, for when its configuration hides it.

use std::{path::Path, sync::OnceLock};

use super::{
    babel::{self, Verdict},
    folders, read_source, small_sources_in,
};
use crate::{
    analysis::{self, Analysis, Component},
    markup::Framework,
    model::{Dialect, FileKind, FileType, Options, TopicToken},
    syntax,
};

/// A tie goes to the earlier one. `pipe` is last, because the project is built with Babel.
const CANDIDATES: [Dialect; 9] = [
    Dialect::Minimal,
    Dialect::Fsharp,
    Dialect::Hack(TopicToken::Percent),
    Dialect::Hack(TopicToken::DoubleCaret),
    Dialect::Hack(TopicToken::DoubleAt),
    Dialect::Hack(TopicToken::Caret),
    Dialect::Hack(TopicToken::Hash),
    Dialect::Smart,
    Dialect::Pipe,
];

const LARGEST_FILE: u64 = 256 << 10;
const ENOUGH_BYTES: usize = 256 << 10;

#[derive(Default)]
pub struct Guess(OnceLock<Fit>);

struct Fit {
    dialect: Option<Dialect>,
    bytes: usize,
}

impl Guess {
    /// `None` if the project in `root` has no pipelines.
    pub fn dialect(&self, root: &Path) -> Option<Dialect> {
        self.0.get_or_init(|| analysis::on_large_stack(|| fit(root))).dialect
    }

    /// Whether the sample had room for more, so that one new pipeline can change the answer.
    pub fn is_weak(&self) -> bool {
        self.0.get().is_some_and(|fit| fit.bytes < ENOUGH_BYTES)
    }
}

struct Sample {
    text: String,
    parsed: syntax::Parsed,
    file_type: FileType,
}

impl Sample {
    fn analyse(&self, dialect: Dialect) -> Analysis {
        let options = Options::for_file(dialect, self.file_type);
        Analysis::from_parsed(self.text.clone(), self.parsed.clone(), options, None)
    }

    /// A stage's error can be about the stage or about each topic in it, so lines are counted.
    fn wrong_lines(&self, dialect: Dialect) -> usize {
        let file = self.analyse(dialect);
        let errors = file.diagnostics().iter().filter(|it| it.is_error());
        let starts: Vec<_> = errors.map(|it| it.span.start).collect();
        let shares_line = |pair: &&[usize]| {
            self.text.get(pair[0]..pair[1]).is_some_and(|between| !between.contains('\n'))
        };
        starts.len() - starts.windows(2).filter(shares_line).count()
    }
}

fn fit(root: &Path) -> Fit {
    let samples = samples(root);
    let mut best = None;
    for dialect in CANDIDATES {
        let fewest = best.map_or(usize::MAX, |(_, fewest)| fewest);
        let total = samples.iter().try_fold(0, |wrong, sample| {
            Some(wrong + sample.wrong_lines(dialect)).filter(|&it| it < fewest)
        });
        let Some(wrong) = total else { continue };
        best = Some((dialect, wrong));
        if wrong == 0 {
            break;
        }
    }
    Fit {
        dialect: best.map(|(dialect, _)| dialect).filter(|_| !samples.is_empty()),
        bytes: samples.iter().map(|it| it.text.len()).sum(),
    }
}

/// The first files with pipelines, by name, so that the answer is the same whichever file asks.
fn samples(root: &Path) -> Vec<Sample> {
    let (mut samples, mut kept) = (Vec::new(), 0);
    for path in small_sources_in(&[root.to_owned()], LARGEST_FILE) {
        if FileType::of(&path).kind == FileKind::Pipe {
            continue;
        }
        let Ok(text) = read_source(&path) else { continue };
        if text.contains("|>") && !has_own_configuration(&path, root) {
            for (text, file_type) in modules(&path, text) {
                let parsed = syntax::parse(&text, file_type.grammar, None);
                let sample = Sample { parsed, text, file_type };
                if !sample.analyse(Dialect::Pipe).model().pipelines.is_empty() {
                    kept += sample.text.len();
                    samples.push(sample);
                }
            }
        }
        if kept >= ENOUGH_BYTES {
            break;
        }
    }
    samples
}

fn modules(path: &Path, text: String) -> Vec<(String, FileType)> {
    let Some(framework) = Framework::of(path) else { return vec![(text, FileType::of(path))] };
    let Component { text, scripts, .. } = Component::new(text, framework);
    scripts.iter().map(|it| (text[it.span.range()].to_owned(), it.file_type)).collect()
}

/// Whether something else than the guess for `root` decides the file's dialect.
fn has_own_configuration(file: &Path, root: &Path) -> bool {
    let mut inner = folders::around(file).take_while(|it| it.path != root);
    inner.any(|it| it.pipe_toml.is_some())
        || !matches!(babel::verdict_for(file), Some(Verdict::Hidden { folder, .. }) if folder == root)
}
