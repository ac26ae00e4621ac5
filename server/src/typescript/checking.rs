//! Type errors, on the stage at fault.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::{Question, scrub};
use crate::{
    diagnostics::{Code, Diagnostic},
    syntax::Kind,
};

/// Whether the project may ask for this file to be checked. It spares starting TypeScript where
/// it surely does not.
pub fn may_be_checked(text: &str, path: Option<&Path>) -> bool {
    let asks = |config: PathBuf| {
        std::fs::read_to_string(config)
            .is_ok_and(|it| it.contains("checkJs") || it.contains("extends"))
    };
    text.contains("@ts-check") || path.and_then(nearest_config).is_some_and(asks)
}

fn nearest_config(file: &Path) -> Option<PathBuf> {
    let candidates = file
        .ancestors()
        .skip(1)
        .flat_map(|it| [it.join("tsconfig.json"), it.join("jsconfig.json")]);
    candidates.into_iter().find(|it| it.is_file())
}

impl Question<'_> {
    pub fn type_errors(&self) -> Option<Vec<Diagnostic>> {
        let answer = self.request("diagnostic", json!({}))?;
        let has_config = self.shadow.source.path.as_deref().and_then(nearest_config).is_some();
        let mut errors: Vec<_> = answer["items"]
            .as_array()?
            .iter()
            .filter_map(|it| self.type_error(it, has_config))
            .collect();
        errors.sort_by_key(|it| it.span);
        errors.dedup();
        Some(errors)
    }

    fn type_error(&self, item: &Value, has_config: bool) -> Option<Diagnostic> {
        let analysis = self.shadow.analysis();
        let (span, invocation) = self.shadow.blamed_span(&item["range"])?;
        let (code, message) = (item["code"].as_u64()?, item["message"].as_str()?);
        let node = analysis.model().tree.covering(span);
        let is_about_generated = message.split('\'').any(scrub::is_generated);
        let is_ours = match code {
            // Syntax is ours to judge.
            ..2000 | 8000..9000 | 17000..18000 => true,
            // An implicit `any` is a fault only where a project says so.
            7000..8000 => !has_config || is_about_generated,
            _ => matches!(node.text(), "await" | "yield"),
        };
        let statement =
            invocation.map_or(node, |it| analysis.model().tree.covering(it)).statement();
        let has_own_error = analysis
            .diagnostics()
            .iter()
            .any(|it| it.is_error() && statement.span().meets(it.span));
        // A composite's body has types only where it is expanded.
        let is_in_composite =
            invocation.is_none() && node.top_level_statement().is(Kind::Composite);
        if item["severity"] != 1
            || is_ours
            || has_own_error
            || is_in_composite
            || node.is_in_broken_statement()
        {
            return None;
        }
        let message = format!("{} (TS{code})", scrub::text(message, self.topic()));
        Some(Diagnostic::new(Code::Type, span, message).reported_at(invocation))
    }
}
