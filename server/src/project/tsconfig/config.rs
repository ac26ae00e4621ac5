//! One configuration file, with all that it extends.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::OnceLock,
};

use globset::{GlobBuilder, GlobSet};
use serde_json::{Map, Value, json};

use crate::{
    project::{folders::normalise, real_path},
    text::BYTE_ORDER_MARK,
};

pub const NAME: &str = "tsconfig.json";
/// A chain of `extends` that is longer has a loop.
const LONGEST_CHAIN: usize = 32;

#[derive(Default)]
pub struct Config {
    pub path: PathBuf,
    /// As it is written.
    json: Value,
    pub(super) options: Map<String, Value>,
    files: Option<Patterns>,
    include: Option<Patterns>,
    exclude: Option<Patterns>,
    pub(super) references: Vec<PathBuf>,
    pub(super) read_from: Vec<PathBuf>,
}

impl Config {
    /// The error is a message for the user.
    pub(super) fn read(path: &Path) -> Result<Self, String> {
        Self::read_for(path, &mut Vec::new())
    }

    fn read_for(path: &Path, chain: &mut Vec<PathBuf>) -> Result<Self, String> {
        if chain.len() > LONGEST_CHAIN || chain.iter().any(|it| it == path) {
            return Err(format!("{} extends itself", path.display()));
        }
        let json =
            read_json(path).map_err(|why| format!("cannot read {}: {why}", path.display()))?;
        let folder = path.parent().unwrap_or(path);
        let mut config = Self::default();
        chain.push(path.to_owned());
        for name in strings(&json["extends"]) {
            let base = extended(folder, name).ok_or_else(|| {
                format!("{} extends `{name}`, which is not there", path.display())
            })?;
            config = Self::read_for(&base, chain)?.over(config);
        }
        let own_folder = chain[0].parent().unwrap_or(folder).to_string_lossy().into_owned();
        chain.pop();
        let place = |name: &str| normalise(&folder.join(name.replace("${configDir}", &own_folder)));
        let patterns =
            |key| json.get(key).map(|it| Patterns::new(strings(it).map(place).collect()));
        let references = json["references"].as_array().into_iter().flatten();
        let references = references.filter_map(|it| it["path"].as_str()).map(place);
        let own = Self {
            options: json["compilerOptions"].as_object().cloned().unwrap_or_default(),
            files: patterns("files"),
            include: patterns("include"),
            exclude: patterns("exclude"),
            references: references.map(|it| if it.is_dir() { it.join(NAME) } else { it }).collect(),
            read_from: vec![path.to_owned()],
            path: path.to_owned(),
            json: json.clone(),
        };
        Ok(own.over(config))
    }

    fn over(self, mut base: Self) -> Self {
        base.options.extend(self.options);
        Self {
            options: base.options,
            files: self.files.or(base.files),
            include: self.include.or(base.include),
            exclude: self.exclude.or(base.exclude),
            read_from: [base.read_from, self.read_from].concat(),
            ..self
        }
    }

    /// A pattern for `.ts`, `.tsx` or `.js` files is meant for the Pipe files beside them too.
    pub(super) fn covers(&self, file: &Path) -> bool {
        let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
        let like: &[&str] = match extension.to_str() {
            Some("tpipe") => &["ts", "tsx"],
            Some("pipe" | "js" | "jsx") => &["js", "jsx", "ts", "tsx"],
            _ => &[],
        };
        let names: Vec<_> = like.iter().map(|it| file.with_extension(it)).collect();
        let lists = |patterns: &Option<Patterns>| {
            let names = || names.iter().map(PathBuf::as_path).chain([file]);
            patterns.as_ref().is_some_and(|it| names().any(|name| it.matches(name)))
        };
        let is_inside = self.path.parent().is_some_and(|it| file.starts_with(it));
        let includes_all = self.files.is_none() && self.include.is_none() && is_inside;
        lists(&self.files) || (includes_all || lists(&self.include)) && !lists(&self.exclude)
    }

    pub fn checks_javascript(&self) -> bool {
        self.options.get("checkJs") == Some(&Value::Bool(true))
    }

    /// The text of the file, with `more` among its files.
    pub fn widened(&self, more: &[PathBuf], allows_javascript: bool) -> String {
        let mut json = if self.json.is_object() { self.json.clone() } else { json!({}) };
        if allows_javascript {
            if !json["compilerOptions"].is_object() {
                json["compilerOptions"] = json!({});
            }
            json["compilerOptions"]["allowJs"] = true.into();
        }
        if !more.is_empty() {
            if self.files.is_none() && self.include.is_none() {
                json["include"] = json!(["**/*"]);
            }
            let files = self.files.iter().flat_map(|it| &it.written).chain(more);
            json["files"] = files.map(|it| it.to_string_lossy()).collect();
        }
        json.to_string()
    }
}

/// Absolute. One for a folder covers all that it holds.
struct Patterns {
    written: Vec<PathBuf>,
    globs: OnceLock<GlobSet>,
}

impl Patterns {
    fn new(written: Vec<PathBuf>) -> Self {
        Self { written, globs: OnceLock::new() }
    }

    fn matches(&self, file: &Path) -> bool {
        let globs = self.globs.get_or_init(|| {
            // Only `*` and `?` are special to TypeScript.
            let literal =
                |it: char| if "[]{}".contains(it) { format!("[{it}]") } else { it.to_string() };
            let texts = self.written.iter().map(|it| it.to_string_lossy());
            let globs = texts.filter(|it| it.contains(['*', '?'])).filter_map(|text| {
                let text: String =
                    text.replace(std::path::MAIN_SEPARATOR, "/").chars().map(literal).collect();
                GlobBuilder::new(&text).literal_separator(true).build().ok()
            });
            GlobSet::new(globs).unwrap_or_default()
        });
        self.written.iter().any(|it| file.starts_with(it))
            || file.ancestors().any(|it| globs.is_match(it))
    }
}

fn strings(value: &Value) -> impl Iterator<Item = &str> {
    value
        .as_array()
        .map_or(std::slice::from_ref(value), Vec::as_slice)
        .iter()
        .filter_map(Value::as_str)
}

/// The file that `extends` names: by a path, or in a package.
fn extended(folder: &Path, name: &str) -> Option<PathBuf> {
    let file_at = |path: PathBuf| {
        let named = [path.clone(), path.with_added_extension("json"), path.join(NAME)];
        named.into_iter().find(|it| it.is_file())
    };
    if name.starts_with('.') || Path::new(name).is_absolute() {
        return file_at(normalise(&folder.join(name)));
    }
    let parts = if name.starts_with('@') { 2 } else { 1 };
    let end = name.match_indices('/').nth(parts - 1).map_or(name.len(), |(at, _)| at);
    let (package, inside) = name.split_at(end);
    let found = folder.ancestors().find_map(|above| {
        let package = above.join("node_modules").join(package);
        let manifest = read_json(&package.join("package.json")).unwrap_or_default();
        let exports = &manifest["exports"];
        let exported = exports.get(format!(".{inside}")).unwrap_or(exports);
        let conditions = ["types", "require", "node", "default"].map(|it| &exported[it]);
        let main = inside.is_empty().then(|| &manifest["tsconfig"]);
        let named = [exported].into_iter().chain(conditions).chain(main).filter_map(Value::as_str);
        let mut named = named.filter(|it| it.ends_with(".json")).map(|it| package.join(it));
        named.find(|it| it.is_file()).or_else(|| file_at(above.join("node_modules").join(name)))
    });
    found.map(|it| real_path(&it))
}

/// With comments and trailing commas. An empty file is an empty object.
fn read_json(path: &Path) -> Result<Value, String> {
    if !path.is_file() {
        return Err("it is not a file".to_owned());
    }
    let bytes = fs::read(path).map_err(|error| error.to_string())?;
    let text = crate::text::decode(bytes).map_err(|_| "it is not text")?;
    let mut text = format!("{}\n", text.trim_start_matches(BYTE_ORDER_MARK));
    json_strip_comments::strip(&mut text).map_err(|_| "it is not JSON")?;
    if text.trim().is_empty() {
        return Ok(Value::Null);
    }
    serde_json::from_str(&text).map_err(|error| error.to_string())
}
