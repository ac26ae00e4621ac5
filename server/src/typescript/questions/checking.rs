//! Type errors, on the stage at fault.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::Question;
use crate::{
    diagnostics::{Code, Diagnostic},
    model::FileKind,
    syntax::Kind,
    typescript::{nearest_config, scrub},
};

/// The errors that say that a value does not fit its use, and not that it is wrong in itself.
const MISUSES: [u64; 42] = [
    1345, 2322, 2345, 2349, 2351, 2356, 2358, 2359, 2362, 2363, 2375, 2379, 2407, 2461, 2464, 2469,
    2488, 2504, 2531, 2532, 2533, 2538, 2556, 2559, 2560, 2571, 2698, 2721, 2722, 2723, 2731, 2739,
    2740, 2741, 2769, 2820, 4104, 18046, 18047, 18048, 18049, 18050,
];
/// "Expected 1 arguments, but got 2" is on the arguments that are too many.
const TOO_MANY_ARGUMENTS: u64 = 2554;

/// What TypeScript says of a module that it takes for CommonJS, by its `package.json`.
const ABOUT_COMMONJS: [u64; 8] = [1286, 1287, 1293, 1295, 1309, 1470, 1471, 1479];

/// Whether the project may ask for this file to be checked. It spares starting TypeScript where
/// it surely does not.
pub fn may_be_checked(text: &str, path: Option<&Path>) -> bool {
    let asks = |config: PathBuf| {
        std::fs::read_to_string(config)
            .is_ok_and(|it| it.contains("checkJs") || it.contains("extends"))
    };
    text.contains("@ts-check") || path.and_then(nearest_config).is_some_and(asks)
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
        let is_misuse = MISUSES.contains(&code) || code == TOO_MANY_ARGUMENTS;
        let read = is_misuse.then(|| self.shadow.read_of(&item["range"])).flatten();
        let span = read.unwrap_or(span);
        let node = analysis.model().tree.covering(span);
        let is_about_generated = message.split('\'').any(scrub::is_generated);
        let is_ours = match code {
            _ if ABOUT_COMMONJS.contains(&code)
                && analysis.model().options.kind == FileKind::Pipe =>
            {
                true
            }
            // Many of these are about types and options, such as a type imported as a value.
            ..2000 | 17000..18000 if self.shadow.source.has_types() => {
                analysis.diagnostics().iter().any(Diagnostic::is_error)
            }
            // Syntax is ours to judge.
            ..2000 | 8000..9000 | 17000..18000 => true,
            // An implicit `any` is a fault only where a project says so.
            7000..8000 => !has_config || is_about_generated,
            _ => false,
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
