//! What a file's `tsconfig.json` says about removing its types.

use std::{
    fs,
    path::{Path, PathBuf},
};

use globset::GlobBuilder;
use serde_json::{Map, Value};

use super::{folders::normalise, paths::is_in_module_package};
use crate::{lower::Erasure, model::FileType, text::BYTE_ORDER_MARK};

const NAME: &str = "tsconfig.json";
/// A chain of `extends` that is longer has a loop.
const LONGEST_CHAIN: usize = 32;
/// Before these, a class field is an assignment.
const TARGETS_WITHOUT_FIELDS: [&str; 10] =
    ["es3", "es5", "es6", "es2015", "es2016", "es2017", "es2018", "es2019", "es2020", "es2021"];

/// Reads nothing for a JavaScript file. The error is a message for the user.
pub fn erasure_for(file: &Path) -> Result<Erasure, String> {
    if !FileType::of(file).grammar.has_types() {
        return Ok(Erasure::default());
    }
    let config = config_for(&normalise(file))?;
    Ok(config.erasure(is_in_module_package(file)))
}

/// The files that can change how the types of `file` are removed, whether they are there or not.
pub fn erasure_files(file: &Path) -> Vec<PathBuf> {
    if !FileType::of(file).grammar.has_types() {
        return Vec::new();
    }
    let file = normalise(file);
    places(&file).chain(config_for(&file).unwrap_or_default().read_from).collect()
}

fn places(file: &Path) -> impl Iterator<Item = PathBuf> {
    file.ancestors().skip(1).take_while(|it| !it.ends_with("node_modules")).map(|it| it.join(NAME))
}

fn config_for(file: &Path) -> Result<Config, String> {
    let Some(path) = places(file).find(|it| it.is_file()) else {
        return Ok(Config::default());
    };
    let nearest = Config::read(&path, &mut Vec::new())?;
    if nearest.covers(file) {
        return Ok(nearest);
    }
    // As in Vite's templates, where the nearest only lists the projects.
    let mut referenced = nearest.references.iter().flat_map(|it| Config::read(it, &mut Vec::new()));
    let covering = referenced.find(|it| it.covers(file));
    Ok(covering.unwrap_or(nearest))
}

#[derive(Default)]
struct Config {
    options: Map<String, Value>,
    /// These three are absolute patterns.
    files: Option<Vec<PathBuf>>,
    include: Option<Vec<PathBuf>>,
    exclude: Option<Vec<PathBuf>>,
    references: Vec<PathBuf>,
    read_from: Vec<PathBuf>,
}

impl Config {
    fn read(path: &Path, chain: &mut Vec<PathBuf>) -> Result<Self, String> {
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
            config = Self::read(&base, chain)?.over(config);
        }
        chain.pop();
        let place = |name: &str| normalise(&folder.join(name));
        let patterns = |key| json.get(key).map(|it| strings(it).map(place).collect());
        let references = json["references"].as_array().into_iter().flatten();
        let references = references.filter_map(|it| it["path"].as_str()).map(place);
        let own = Self {
            options: json["compilerOptions"].as_object().cloned().unwrap_or_default(),
            files: patterns("files"),
            include: patterns("include"),
            exclude: patterns("exclude"),
            references: references.map(|it| if it.is_dir() { it.join(NAME) } else { it }).collect(),
            read_from: vec![path.to_owned()],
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
            references: self.references,
            read_from: [base.read_from, self.read_from].concat(),
        }
    }

    fn covers(&self, file: &Path) -> bool {
        // A pattern for `.tsx` or `.ts` files is meant for `.tpipe` too.
        let names = [file.to_owned(), file.with_extension("ts"), file.with_extension("tsx")];
        let is_tpipe = file.extension().is_some_and(|it| it.eq_ignore_ascii_case("tpipe"));
        let names = &names[..if is_tpipe { 3 } else { 1 }];
        let lists = |patterns: &Option<Vec<PathBuf>>| {
            patterns.iter().flatten().any(|it| names.iter().any(|name| matches(it, name)))
        };
        let includes_all = self.files.is_none() && self.include.is_none();
        lists(&self.files) || (includes_all || lists(&self.include)) && !lists(&self.exclude)
    }

    fn erasure(&self, is_in_module_package: bool) -> Erasure {
        let flag = |name: &str| self.options.get(name).and_then(Value::as_bool);
        let text = |name: &str| self.options.get(name).and_then(Value::as_str).map(str::to_owned);
        let is_on = |name| flag(name) == Some(true);
        let has_old_target = text("target")
            .is_some_and(|it| TARGETS_WITHOUT_FIELDS.contains(&it.to_ascii_lowercase().as_str()));
        Erasure {
            keeps_imports: is_on("verbatimModuleSyntax") || is_on("preserveValueImports"),
            assigns_fields: flag("useDefineForClassFields").map_or(has_old_target, |it| !it),
            has_legacy_decorators: is_on("experimentalDecorators"),
            has_decorator_metadata: is_on("emitDecoratorMetadata"),
            ignores_null: flag("strictNullChecks").or(flag("strict")) == Some(false),
            is_strict: flag("alwaysStrict").or(flag("strict")) == Some(true),
            is_in_module_package,
            jsx_factory: text("jsxFactory"),
            jsx_fragment: text("jsxFragmentFactory"),
        }
    }
}

/// A pattern for a folder covers all that it holds.
fn matches(pattern: &Path, file: &Path) -> bool {
    let text = pattern.to_string_lossy();
    if !text.contains(['*', '?']) {
        return file.starts_with(pattern);
    }
    // Only `*` and `?` are special to TypeScript.
    let literal = |it: char| if "[]{}".contains(it) { format!("[{it}]") } else { it.to_string() };
    let text: String = text.replace(std::path::MAIN_SEPARATOR, "/").chars().map(literal).collect();
    let glob = GlobBuilder::new(&text).literal_separator(true).build();
    glob.map(|it| it.compile_matcher())
        .is_ok_and(|glob| file.ancestors().any(|it| glob.is_match(it)))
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
    found.map(|it| super::real_path(&it))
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
