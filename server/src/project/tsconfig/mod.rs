//! The project's `tsconfig.json`, and what it says about removing a file's types.

mod config;
mod owners;

use std::path::{Path, PathBuf};

pub use config::Config;
pub use owners::Owners;
use serde_json::Value;

use self::config::NAME;
use super::{folders::normalise, paths::is_in_module_package};
use crate::{lower::Erasure, model::FileType};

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
    let nearest = Config::read(&path)?;
    if nearest.covers(file) {
        return Ok(nearest);
    }
    // As in Vite's templates, where the nearest only lists the projects.
    let mut referenced = nearest.references.iter().flat_map(|it| Config::read(it));
    let covering = referenced.find(|it| it.covers(file));
    Ok(covering.unwrap_or(nearest))
}

impl Config {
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
