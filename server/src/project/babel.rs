//! Finds the pipeline plugin in a Babel configuration, which is parsed and never executed.

use std::path::{Path, PathBuf};

use super::{
    folders::{Stamps, normalise},
    literals::{key, property, resolve, string},
    read_source,
};
use crate::{
    analysis,
    model::{Dialect, TopicToken},
    syntax::{Field, Kind, Node, Tree},
    text::BYTE_ORDER_MARK,
};

/// In the order in which they count within one folder.
pub const FILES: [&str; 14] = [
    ".babelrc",
    ".babelrc.json",
    ".babelrc.js",
    ".babelrc.cjs",
    ".babelrc.mjs",
    ".babelrc.cts",
    "package.json",
    "babel.config.json",
    "babel.config.js",
    "babel.config.cjs",
    "babel.config.mjs",
    "babel.config.cts",
    "babel.config.mts",
    "babel.config.ts",
];

/// Ends a cycle of `extends`.
const MOST_FILES: usize = 8;

/// One place that names a dialect.
pub struct Mention {
    pub dialect: Dialect,
    pub file: PathBuf,
    /// Whether it is in `env` or `overrides`.
    is_conditional: bool,
    /// The paths that its section of `overrides` is for.
    paths: Vec<PathBuf>,
}

pub struct Babel {
    pub file: PathBuf,
    mentions: Vec<Mention>,
}

impl Babel {
    /// `None` for a `package.json` without a `babel` key.
    pub fn read(file: &Path, stamps: &mut Stamps) -> Option<Self> {
        let mut reader = Reader { stamps, mentions: Vec::new(), files_left: MOST_FILES };
        let is_configuration = analysis::on_large_stack(|| reader.read(file)).is_some();
        (is_configuration || !file.ends_with("package.json"))
            .then(|| Self { file: file.to_owned(), mentions: reader.mentions })
    }

    /// Babel applies such a file beneath the configurations of a monorepo's packages too.
    pub fn is_project_wide(&self) -> bool {
        self.file.file_stem().is_some_and(|stem| stem == "babel.config")
    }

    pub fn mention_for(&self, path: &Path) -> Option<&Mention> {
        let mentions = || self.mentions.iter();
        (mentions().rfind(|it| it.paths.iter().any(|folder| path.starts_with(folder))))
            .or_else(|| mentions().min_by_key(|it| (!it.paths.is_empty(), it.is_conditional)))
    }
}

/// On the caller's stack, since a thread for each input would be most of the work.
#[cfg(fuzzing)]
pub fn read_babel_configuration(file: &Path) {
    let stamps = &mut Stamps::default();
    Reader { stamps, mentions: Vec::new(), files_left: MOST_FILES }.read(file);
}

struct Reader<'a> {
    stamps: &'a mut Stamps,
    mentions: Vec<Mention>,
    files_left: usize,
}

impl Reader<'_> {
    fn read(&mut self, file: &Path) -> Option<()> {
        self.files_left = self.files_left.checked_sub(1)?;
        let (tree, folder) = (parse(file)?, file.parent()?);
        let mut root = tree.root();
        if file.ends_with("package.json") {
            root = property(root.descendants().find(|it| it.is(Kind::Object))?, "babel")?;
        }
        for node in root.descendants() {
            let Some(dialect) = dialect_of_entry(node) else { continue };
            let is_section = |it| matches!(key(it), Some("env" | "overrides"));
            let is_conditional = node.ancestors().any(is_section);
            let paths = paths_around(node).map(|it| normalise(&folder.join(it))).collect();
            self.mentions.push(Mention { dialect, file: file.to_owned(), is_conditional, paths });
        }
        for base in root.descendants().filter_map(base_named) {
            let candidates = ["", ".js", ".cjs", ".json", "/index.js"];
            let mut candidates = candidates.iter().map(|end| folder.join(format!("{base}{end}")));
            if let Some(base) = candidates.find(|it| self.stamps.is_file(it)) {
                self.read(&normalise(&base));
            }
        }
        Some(())
    }
}

/// JSON, with or without comments, is a JavaScript expression, so one parser serves every file.
fn parse(file: &Path) -> Option<Tree> {
    let text = read_source(file).ok()?;
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&text);
    let extension = file.extension().and_then(|it| it.to_str());
    let is_code = matches!(extension, Some("js" | "cjs" | "mjs" | "ts" | "cts" | "mts"));
    let text = if is_code { text.to_owned() } else { format!("({text}\n)") };
    Some(Tree::parse(text, Dialect::Pipe.grouping()).0)
}

/// The dialect of `[plugin, options]`.
fn dialect_of_entry(entry: Node) -> Option<Dialect> {
    let mut parts = Some(entry).filter(|it| it.is(Kind::Array))?.operands();
    let (name, options) = (string(parts.next()?)?, resolve(parts.next()?));
    let proposal = match property(options, "proposal") {
        Some(proposal) if is_plugin(name) => proposal,
        // The option of the presets `stage-0` and `stage-1`.
        _ => property(options, "pipelineProposal")?,
    };
    let topic = match property(options, "topicToken") {
        Some(token) => Some(TopicToken::spelled(string(token)?)?),
        None => None,
    };
    Dialect::named(string(proposal)?, topic)
}

fn is_plugin(name: &str) -> bool {
    let name = name.trim_start_matches("module:").rsplit('/').next().unwrap_or(name);
    let name = name.trim_start_matches("babel-").trim_start_matches("plugin-");
    matches!(name, "proposal-pipeline-operator" | "syntax-pipeline-operator" | "pipelineOperator")
}

/// The `test` and `include` of the sections around `node`, where they are plain paths.
fn paths_around<'t>(node: Node<'t>) -> impl Iterator<Item = &'t str> {
    let sections = node.ancestors().filter(|it| it.is(Kind::Object));
    let filters = sections.flat_map(|it| [property(it, "test"), property(it, "include")]).flatten();
    let patterns = filters.map(resolve).flat_map(|it| it.operands().chain([it])).filter_map(string);
    patterns.map(|it| it.trim_end_matches(['*', '/']))
}

/// The relative path in `extends`, or in the `require` of a shared configuration.
fn base_named<'t>(node: Node<'t>) -> Option<&'t str> {
    let value = match node.kind() {
        Kind::Pair if key(node) == Some("extends") => node.child(Field::Value)?,
        Kind::Assignment if node.child(Field::Left)?.text() == "module.exports" => {
            node.child(Field::Right)?
        }
        _ => return None,
    };
    string(value).filter(|path| path.starts_with('.'))
}
