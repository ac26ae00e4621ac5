//! Which files a part of a configuration is for.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};
use regex::{Regex, RegexBuilder};

use super::{
    scripts::Scripts,
    values::{arguments, is_nothing},
};
use crate::{
    project::folders::normalise,
    syntax::{Field, Kind, Node},
};

const LARGEST_REGEX: usize = 1 << 20;
/// What compiling a pattern costs, beside following a name.
const STEPS_OF_PATTERN: usize = 200;

/// Ordered so that `min` is "and", and `max` is "or".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    Perhaps,
    Yes,
}

/// Whose rules a string follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    Babel,
    Bundler,
}

enum Pattern {
    /// For the path as the system spells it.
    Regex(Regex),
    /// For the path with forward slashes.
    Path(Regex),
    Glob(GlobMatcher),
    Exact(PathBuf),
    Computed,
}

impl Pattern {
    /// Babel knows only `*`, `**` and `*.ext`, each as a whole part. A folder holds for all in it.
    fn of_babel(text: &str, folder: &Path) -> Option<Self> {
        let path = slashed(&normalise(&folder.join(text)));
        let parts = path.trim_end_matches('/').split('/').map(|part| match part {
            "**" => "(?:[^/]+/)*".to_owned(),
            "*" => "[^/]+/".to_owned(),
            _ if part.starts_with("*.") => format!("[^/]+{}/", regex::escape(&part[1..])),
            _ => format!("{}/", regex::escape(part)),
        });
        compiled(&format!("^{}", parts.collect::<String>()), "").map(Self::Path)
    }

    /// A path for webpack, or a glob for the plugins of Rollup and Vite.
    fn of_bundler(text: &str, folder: &Path) -> Option<Self> {
        let relative = Path::new(text).strip_prefix(folder).map_or(text.into(), slashed);
        if !relative.contains(['*', '?', '{', '[', '(']) {
            return Self::of_babel(&relative, folder);
        }
        // Globset has none of picomatch's groups or negations.
        (!relative.contains('(') && !relative.starts_with('!')).then_some(())?;
        let glob = if relative.starts_with("**") {
            relative
        } else {
            slashed(&normalise(&Path::new(&globset::escape(&slashed(folder))).join(relative)))
        };
        let glob = GlobBuilder::new(&glob).literal_separator(true).build().ok()?;
        Some(Self::Glob(glob.compile_matcher()))
    }

    fn read(scripts: &Scripts, node: Node, folder: &Path, syntax: Syntax) -> Option<Self> {
        scripts.spend(STEPS_OF_PATTERN)?;
        let node = scripts.value(node)?;
        if node.is(Kind::Regex) {
            let (source, flags) = node.text().get(1..)?.rsplit_once('/')?;
            return compiled(source, flags).map(Self::Regex);
        }
        if node.child(Field::Callee).is_some_and(|it| it.text() == "RegExp") {
            let parts: Vec<_> =
                arguments(node).map(|it| scripts.text(it)).collect::<Option<_>>()?;
            return compiled(parts.first()?, parts.get(1).map_or("", |it| it)).map(Self::Regex);
        }
        match syntax {
            Syntax::Babel => Self::of_babel(&scripts.text(node)?, folder),
            Syntax::Bundler => Self::of_bundler(&scripts.text(node)?, folder),
        }
    }

    fn fit(&self, path: &Path) -> Fit {
        let matches = match self {
            Self::Regex(regex) => regex.is_match(&path.to_string_lossy()),
            Self::Path(regex) => regex.is_match(&(slashed(path) + "/")),
            Self::Glob(glob) => glob.is_match(path),
            Self::Exact(exact) => exact == path,
            Self::Computed => return Fit::Perhaps,
        };
        if matches { Fit::Yes } else { Fit::No }
    }
}

/// `None` for what only JavaScript's expressions have, such as a look-ahead.
fn compiled(source: &str, flags: &str) -> Option<Regex> {
    let mut builder = RegexBuilder::new(source);
    builder.case_insensitive(flags.contains('i')).size_limit(LARGEST_REGEX).build().ok()
}

fn slashed(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// A list of patterns, of which one must match, or none.
pub struct Condition {
    patterns: Vec<Pattern>,
    is_negated: bool,
}

impl Condition {
    /// The property `name` of an object, if it has one.
    pub fn read(
        scripts: &Scripts,
        object: Node,
        name: &str,
        folder: &Path,
        syntax: Syntax,
    ) -> Option<Self> {
        let mut lists = scripts.shown(object, name);
        lists.retain(|&it| !is_nothing(it));
        let items = lists.iter().flat_map(|&it| scripts.items(it));
        let read = |it| Pattern::read(scripts, it, folder, syntax).unwrap_or(Pattern::Computed);
        let patterns = items.map(read).collect();
        (!lists.is_empty()).then_some(Self { patterns, is_negated: false })
    }

    pub fn of_paths<'t>(paths: impl Iterator<Item = &'t str>, folder: &Path) -> Self {
        let patterns = paths.filter_map(|it| Pattern::of_babel(it, folder)).collect();
        Self { patterns, is_negated: false }
    }

    pub fn exactly(path: &Path) -> Self {
        Self { patterns: vec![Pattern::Exact(path.to_owned())], is_negated: false }
    }

    pub fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    pub fn fit(&self, path: &Path) -> Fit {
        match self.patterns.iter().map(|it| it.fit(path)).max().unwrap_or(Fit::No) {
            Fit::Yes if self.is_negated => Fit::No,
            Fit::No if self.is_negated => Fit::Yes,
            fit => fit,
        }
    }
}
