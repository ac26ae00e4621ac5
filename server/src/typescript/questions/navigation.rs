//! The places that a name leads to, in the user's own files.

use std::sync::Arc;

use serde_json::{Value, json};
use url::Url;

use super::Question;
use crate::typescript::{configs::is_hub, scrub::SHADOW_EXTENSIONS, shadow::Shadow};

/// A range in a file of the user's.
pub struct Place {
    pub uri: String,
    /// As LSP has it.
    pub range: Value,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Definition,
    TypeDefinition,
    Implementations,
    References { with_declarations: bool },
}

impl Question<'_> {
    pub fn places(&self, target: Target, offset: usize) -> Option<Vec<Place>> {
        let mut params = json!({"position": self.word_at(offset).map(|it| it.1)});
        let method = match target {
            Target::Definition => "definition",
            Target::TypeDefinition => "typeDefinition",
            Target::Implementations => "implementation",
            Target::References { with_declarations } => {
                params["context"] = json!({"includeDeclaration": with_declarations});
                "references"
            }
        };
        let locations = match params["position"].is_null() {
            true if target == Target::TypeDefinition => self.type_of_value(offset)?,
            true => return None,
            false => self.request(method, params)?,
        };
        let all = locations.as_array().map_or(std::slice::from_ref(&locations), Vec::as_slice);
        let mut places: Vec<_> =
            all.iter().filter_map(|it| self.place(it["uri"].as_str()?, &it["range"])).collect();
        // An argument of a composite is there once for each use.
        places.sort_by_cached_key(Place::key);
        places.dedup_by_key(|it| it.key());
        Some(places)
    }

    /// A topic or a capture has a name only among probes, where the file's own places differ.
    fn type_of_value(&self, offset: usize) -> Option<Value> {
        let model = self.shadow.analysis().model();
        let mut tokens = model.tree.tokens_at(offset);
        let token = tokens.find(|&it| model.meaning(it).is_some() || it.is_in_capture_clause())?;
        let probed = self.shadow.with_probes();
        let params = json!({"position": probed.of_value(token)?});
        let found =
            self.wait(self.send_about(&probed.text, || self.send("typeDefinition", params))?)?;
        let without_probes = |mut location: Value| {
            let shadow = self.shadow_at(location["uri"].as_str()?);
            if shadow.is_some_and(|it| Arc::ptr_eq(it, &self.shadow)) {
                location["range"] = self.shadow.copy_of(probed.exact_span(&location["range"])?)?;
            }
            Some(location)
        };
        let all = found.as_array().cloned().unwrap_or_else(|| vec![found]);
        Some(all.into_iter().filter_map(without_probes).collect())
    }

    pub(super) fn shadow_at(&self, uri: &str) -> Option<&Arc<Shadow>> {
        let path = Url::parse(uri).ok()?.to_file_path().ok();
        let spelled = path.and_then(|it| Url::from_file_path(it).ok());
        self.context.shadows.get(spelled.as_ref().map_or(uri, Url::as_str))
    }

    /// `None` for generated text.
    pub(super) fn place(&self, uri: &str, range: &Value) -> Option<Place> {
        let Some(shadow) = self.shadow_at(uri) else {
            // A real `date.pipe.ts` is no shadow that has been closed meanwhile.
            let is_stale = SHADOW_EXTENSIONS.iter().any(|(it, _)| uri.ends_with(it))
                && !Url::parse(uri).ok()?.to_file_path().ok()?.is_file();
            return (!is_stale && !is_hub(uri))
                .then(|| Place { uri: uri.to_owned(), range: range.clone() });
        };
        let range = shadow.source_range(shadow.exact_span(range)?);
        Some(Place { uri: shadow.source.uri.clone(), range })
    }
}

impl Place {
    fn key(&self) -> (String, Option<u64>, Option<u64>) {
        let start = &self.range["start"];
        (self.uri.clone(), start["line"].as_u64(), start["character"].as_u64())
    }
}
