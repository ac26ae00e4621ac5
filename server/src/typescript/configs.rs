//! The project's `tsconfig.json`.

use std::{
    collections::{HashMap, HashSet},
    fs,
    path::{Path, PathBuf},
};

use serde_json::json;
use url::Url;

use super::{connection::Connection, documents::Shadows};

pub fn nearest_config(file: &Path) -> Option<PathBuf> {
    let candidates = file
        .ancestors()
        .skip(1)
        .flat_map(|it| [it.join("tsconfig.json"), it.join("jsconfig.json")]);
    candidates.into_iter().find(|it| it.is_file())
}

/// A `.pipe` file is shown as JavaScript, which a TypeScript file can import only with `allowJs`.
/// So the configuration files above one are shown with that option, unless they mention it.
#[derive(Default)]
pub struct Configs {
    /// The text that TypeScript has, by URI.
    shown: HashMap<String, String>,
}

impl Configs {
    pub fn synchronise(&mut self, connection: &Connection, shadows: &Shadows) {
        let pipe_files = shadows.iter().filter(|(uri, _)| uri.ends_with(".pipe.js"));
        let paths = pipe_files.filter_map(|(_, it)| it.source.path.as_deref());
        let folders: HashSet<_> = paths.flat_map(|it| it.ancestors().skip(1)).collect();
        let wanted: HashMap<_, _> = (folders.into_iter().flat_map(configs_in))
            .filter_map(|path| {
                let text = allowing_javascript(&fs::read_to_string(&path).ok()?)?;
                Some((String::from(Url::from_file_path(path).ok()?), text))
            })
            .collect();
        for uri in self.shown.keys().filter(|it| !wanted.contains_key(*it)) {
            connection.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
        }
        for (uri, text) in wanted.iter().filter(|(uri, text)| self.shown.get(*uri) != Some(text)) {
            connection.show(uri, (!self.shown.contains_key(uri)).then_some("json"), text);
        }
        self.shown = wanted;
    }
}

/// A `tsconfig.json`, and those beside it that it may refer to, such as `tsconfig.app.json`.
fn configs_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.join("tsconfig.json").is_file().then(|| fs::read_dir(folder).ok());
    let is_config = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with("tsconfig.") && name.ends_with(".json") && path.is_file()
    };
    entries
        .flatten()
        .into_iter()
        .flatten()
        .flatten()
        .map(|it| it.path())
        .filter(is_config)
        .collect()
}

/// `None` if the file decides that itself, or has no object.
fn allowing_javascript(config: &str) -> Option<String> {
    let code = without_comments(config);
    if code.contains("\"allowJs\"") {
        return None;
    }
    let (from, option) = match code.find("\"compilerOptions\"") {
        Some(at) => (at, r#""allowJs": true,"#),
        None => (0, r#""compilerOptions": {"allowJs": true},"#),
    };
    let (before, after) = config.split_at(from + code[from..].find('{')? + 1);
    Some(format!("{before}{option}{after}"))
}

/// Of the same length, with spaces in their place.
fn without_comments(config: &str) -> String {
    let (mut code, mut rest) = (String::new(), config);
    while let Some(first) = rest.chars().next() {
        let end_of = |end: &str| rest[2..].find(end).map_or(rest.len(), |at| at + 2 + end.len());
        let (length, is_comment) = match first {
            '/' if rest.starts_with("//") => (end_of("\n"), true),
            '/' if rest.starts_with("/*") => (end_of("*/"), true),
            '"' => {
                let mut is_escaped = false;
                let end = rest[1..].find(|it| {
                    let is_end = it == '"' && !is_escaped;
                    is_escaped = it == '\\' && !is_escaped;
                    is_end
                });
                (end.map_or(rest.len(), |at| at + 2), false)
            }
            _ => (first.len_utf8(), false),
        };
        code += &if is_comment { " ".repeat(length) } else { rest[..length].to_owned() };
        rest = &rest[length..];
    }
    code
}

#[cfg(test)]
mod tests {
    use super::allowing_javascript;

    #[test]
    fn the_option_is_added_unless_the_file_has_it() {
        let added = |config| allowing_javascript(config).unwrap_or_default();
        assert_eq!(added("/* {é */ {}"), r#"/* {é */ {"compilerOptions": {"allowJs": true},}"#);
        assert_eq!(
            added("{\"include\": [\"a/**/\\\"\"], \"compilerOptions\": {// \"allowJs\": true\n}}"),
            "{\"include\": [\"a/**/\\\"\"], \"compilerOptions\": {\"allowJs\": true,// \"allowJs\": true\n}}"
        );
        assert_eq!(added(r#"{"compilerOptions": {"allowJs": false}}"#), "");
        assert_eq!(added("// nothing"), "");
    }
}
