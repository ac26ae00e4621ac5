//! Type errors, on the stage at fault.

use std::path::Path;

use serde_json::{Value, json};

use super::Question;
use crate::{
    diagnostics::{Cause, Code, Diagnostic, Severity},
    model::FileKind,
    project::Owners,
    syntax::Kind,
    text::{Span, word_spans},
    typescript::{scrub, unseen_uses::unseen_uses},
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

/// TypeScript takes every file for strict, and knows no function around a CommonJS script.
const ABOUT_SLOPPY_SCRIPTS: [u64; 17] = [
    1100, 1101, 1102, 1108, 1121, 1210, 1212, 1213, 1214, 1215, 1250, 1251, 1252, 1344, 1487, 1488,
    1489,
];
/// `rootDir` and `composite` object to a file that only we have put into the project.
const ABOUT_MEMBERSHIP: [u64; 2] = [6059, 6307];

/// Whether the project asks for this JavaScript file to be checked.
pub fn may_be_checked(text: &str, path: Option<&Path>) -> bool {
    let owner = || Owners::default().of(path?);
    text.contains("@ts-check") || owner().is_some_and(|it| it.checks_javascript())
}

impl Question<'_> {
    /// Type errors, and hints of what is unused or deprecated.
    pub fn diagnostics(&self) -> Option<Vec<Diagnostic>> {
        let answer = self.request("diagnostic", json!({}))?;
        let mut found: Vec<_> =
            answer["items"].as_array()?.iter().filter_map(|it| self.diagnostic(it)).collect();
        let model = self.shadow.analysis().model();
        if found.iter().any(|it| it.cause == Some(Cause::Unused)) {
            let used = unseen_uses(model, self.context.has_config);
            let is_used = |span: Span| {
                let code = &model.text()[span.range()];
                model.tree.covering(span).statement().is(Kind::Import)
                    && used.iter().any(|it| word_spans(code, it).next().is_some())
            };
            found.retain(|it| it.cause != Some(Cause::Unused) || !is_used(it.span));
        }
        found.sort_by_key(|it| it.span);
        found.dedup();
        Some(found)
    }

    pub(super) fn diagnostic(&self, item: &Value) -> Option<Diagnostic> {
        let analysis = self.shadow.analysis();
        let (span, invocation) = self.shadow.blamed_span(&item["range"])?;
        let (code, message) = (item["code"].as_u64()?, item["message"].as_str()?);
        let is_misuse = MISUSES.contains(&code) || code == TOO_MANY_ARGUMENTS;
        let read = is_misuse.then(|| self.shadow.read_of(&item["range"])).flatten();
        let span = read.unwrap_or(span);
        let node = analysis.model().tree.covering(span);
        let is_about_generated = message.split('\'').any(scrub::is_generated);
        let is_exact = self.shadow.is_copy(&item["range"]);
        let cause = match item["tags"][0].as_u64() {
            Some(1) => Some(Cause::Unused),
            Some(2) => Some(Cause::Deprecated),
            _ => None,
        };
        // A name that only a broken statement uses is no unused one.
        let is_hint = cause.is_some()
            && is_exact
            && !is_about_generated
            && invocation.is_none()
            && !analysis.model().tree.root().is_broken();
        let is_ours = match code {
            _ if ABOUT_COMMONJS.contains(&code)
                && analysis.model().options.kind == FileKind::Pipe =>
            {
                true
            }
            _ if ABOUT_MEMBERSHIP.contains(&code) => true,
            // Syntax is ours to judge, but many of these are about types and options.
            ..2000 | 8000..9000 | 17000..18000 => {
                let is_in_javascript = !self.shadow.source.has_types();
                analysis.diagnostics().iter().any(Diagnostic::is_error)
                    || is_in_javascript && (!is_exact || ABOUT_SLOPPY_SCRIPTS.contains(&code))
            }
            // An implicit `any` is a fault only where a project says so.
            7000..8000 => !self.context.has_config || is_about_generated,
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
        if item["severity"] != 1 && !is_hint
            || is_ours
            || has_own_error
            || is_in_composite
            || node.is_in_broken_statement()
        {
            return None;
        }
        let message =
            format!("{} (TS{code})", scrub::text(&self.shadow.with_aliases(message), self.topic()));
        let severity = if item["severity"] == 1 { Severity::Error } else { Severity::Hint };
        Some(
            Diagnostic { severity, cause, ..Diagnostic::new(Code::Type, span, message) }
                .reported_at(invocation),
        )
    }
}
