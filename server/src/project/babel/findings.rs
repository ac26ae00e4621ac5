//! What was found in a configuration, and what follows from it for one file.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use super::conditions::{Condition, Fit};
use crate::model::Dialect;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Names(Dialect),
    /// The plugin, with options that the text does not show.
    Computes,
    /// `[plugin, false]`
    Disables,
    /// Something that may hold the plugin.
    Hides,
    /// Babel leaves the file alone.
    Ignores,
}

#[derive(Clone, Default)]
pub struct Scope {
    pub conditions: Vec<Arc<Condition>>,
    /// Whether it also depends on the environment, or on which way the code goes.
    pub is_doubtful: bool,
    pub is_in_preset: bool,
}

impl Scope {
    pub fn fit(&self, path: &Path) -> Fit {
        let most = if self.is_doubtful { Fit::Perhaps } else { Fit::Yes };
        self.conditions.iter().map(|it| it.fit(path)).fold(most, Fit::min)
    }
}

pub struct Finding {
    pub effect: Effect,
    pub file: PathBuf,
    pub scope: Scope,
}

/// One set of Babel's options.
#[derive(Default)]
pub struct Configuration {
    /// The folder whose files it is for.
    pub folder: PathBuf,
    /// The files that a bundler gives to Babel with these options.
    pub reach: Scope,
    /// In the order in which Babel merges them.
    pub findings: Vec<Finding>,
    /// `babelrc: false`
    pub forbids_babelrc: bool,
    pub babelrc_roots: Option<Condition>,
}

pub enum Verdict {
    Named { dialect: Dialect, file: PathBuf },
    Hidden { folder: PathBuf, file: PathBuf },
}

/// What these configurations say together. The last has the last word.
pub fn verdict(chain: &[&Configuration], path: &Path) -> Option<Verdict> {
    let reaching = chain.iter().filter(|it| it.reach.fit(path) != Fit::No);
    let all = reaching.flat_map(|&owner| owner.findings.iter().map(move |it| (owner, it)));
    let (mut sure, mut doubtful): (Vec<_>, Vec<_>) = (all.map(|it| (it, it.1.scope.fit(path))))
        .filter(|&(_, fit)| fit != Fit::No)
        .partition(|&((_, it), fit)| fit == Fit::Yes && it.effect != Effect::Hides);
    if sure.iter().any(|((_, it), _)| it.effect == Effect::Ignores) {
        return None;
    }
    // A plugin comes before those of presets.
    sure.sort_by_key(|((_, it), _)| !it.scope.is_in_preset);
    let last = sure.pop().filter(|((_, it), _)| it.effect != Effect::Disables);
    doubtful.retain(|((_, it), _)| !matches!(it.effect, Effect::Disables | Effect::Ignores));
    if doubtful.iter().any(|((_, it), _)| it.effect != Effect::Hides) {
        doubtful.retain(|((_, it), _)| it.effect != Effect::Hides);
    }
    let deciding = last.map_or(doubtful, |it| vec![it]);
    let &((owner, finding), _) = deciding.last()?;
    let file = finding.file.clone();
    Some(match finding.effect {
        Effect::Names(dialect)
            if deciding.iter().all(|((_, it), _)| it.effect == finding.effect) =>
        {
            Verdict::Named { dialect, file }
        }
        _ => Verdict::Hidden { folder: owner.folder.clone(), file },
    })
}
