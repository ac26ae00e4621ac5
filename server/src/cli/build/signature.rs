//! How a built script and its map look. Version 0.1.0 kept no ledger, so this is all that tells
//! its outputs from those of other tools.

use std::path::{Path, PathBuf};

use serde::{Deserialize, de::IgnoredAny};

use super::relative_url;

pub fn map_path(script: &Path) -> PathBuf {
    script.with_added_extension("map")
}

/// The last line of every built script, without its ending.
pub fn map_comment(script: &Path) -> String {
    format!("//# sourceMappingURL={}", relative_url(script, &map_path(script)))
}

/// Most compilers end their output so: this proves nothing by itself.
pub fn names_its_map(script: &Path, contents: &[u8]) -> bool {
    contents.trim_ascii_end().ends_with(map_comment(script).as_bytes())
}

/// Other tools add fields, names or spaces, or leave the source out.
pub fn is_our_map(file: &Path, contents: &[u8]) -> bool {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Shape {
        #[serde(rename = "version")]
        _version: u8,
        #[serde(rename = "sources")]
        _sources: [IgnoredAny; 1],
        #[serde(rename = "sourcesContent")]
        _contents: [IgnoredAny; 1],
        #[serde(rename = "names")]
        _names: [IgnoredAny; 0],
        #[serde(rename = "mappings")]
        _mappings: IgnoredAny,
    }
    file.extension().is_some_and(|it| it == "map")
        && contents.starts_with(br#"{"version":3,"sources":[""#)
        && memchr::memmem::find(contents, br#""],"names":[],"mappings":""#).is_some()
        && serde_json::from_slice::<Shape>(contents).is_ok()
}
