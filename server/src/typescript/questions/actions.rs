//! TypeScript's quick fixes, and its actions on the imports of a whole file.

use serde_json::{Value, json};

use super::Question;
use crate::{
    diagnostics::Diagnostic,
    ide::format::obstacle,
    text::{Edit, Span},
    typescript::{edits::Shown, scrub, shadow::Shadow, unseen_uses::unseen_uses},
};

pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
    pub diagnostic: Diagnostic,
}

impl Question<'_> {
    /// Only those that change this file alone, and only the user's own text.
    pub fn quick_fixes(&self, within: Span) -> Option<Vec<Fix>> {
        let report = self.request("diagnostic", json!({}))?;
        let mut fixes: Vec<Fix> = Vec::new();
        for item in report["items"].as_array()? {
            let Some(diagnostic) = self.diagnostic(item).filter(|it| it.span.meets(within)) else {
                continue;
            };
            let context = json!({"diagnostics": [item], "only": ["quickfix"]});
            let actions =
                self.request("codeAction", json!({"range": item["range"], "context": context}))?;
            for action in actions.as_array().into_iter().flatten() {
                let title = scrub::text(action["title"].as_str().unwrap_or_default(), self.topic());
                let title = self.shadow.with_aliases(&title);
                let edits = self.edits_of(action, &self.shadow).filter(|it| !it.is_empty());
                if let Some(edits) = edits.filter(|_| fixes.iter().all(|it| it.title != title)) {
                    fixes.push(Fix { title, edits, diagnostic: diagnostic.clone() });
                }
            }
        }
        Some(fixes)
    }

    /// The edits of each of `kinds`, such as `source.organizeImports`, where it has any.
    pub fn import_actions(&self, kinds: &[&str]) -> Option<Vec<Option<Vec<Edit>>>> {
        // An import that only a broken statement uses would seem unused.
        let analysis = self.shadow.analysis();
        (!analysis.model().tree.root().is_broken() && obstacle(analysis).is_none()).then_some(())?;
        let shadow = self.shadow.with_own_specifiers();
        let uses: String = unseen_uses(analysis.model(), self.context.has_config)
            .iter()
            .map(|it| format!("\n;{it};"))
            .collect();
        let range = Shown::new(&shadow.text, self.context.encoding).range(Span::empty(0));
        let ask = |kind| {
            self.send(
                "codeAction",
                json!({"range": range, "context": {"diagnostics": [], "only": [kind]}}),
            )
        };
        let pending: Vec<_> =
            self.send_about(&format!("{}{uses}", shadow.text), || kinds.iter().map(ask).collect())?;
        let changes_text = |it: &Edit| analysis.text()[it.span.range()] != it.text;
        let edits = |pending| self.edits_of(self.wait(pending)?.get(0)?, &shadow);
        Some(
            pending
                .into_iter()
                .map(|it| edits(it).filter(|it| it.iter().any(changes_text)))
                .collect(),
        )
    }

    fn edits_of(&self, action: &Value, shadow: &Shadow) -> Option<Vec<Edit>> {
        let changes = action["edit"]["changes"].as_object().filter(|it| it.len() == 1)?;
        let (uri, edits) = changes.iter().next()?;
        self.shadow_at(uri).filter(|it| it.source.uri == shadow.source.uri)?;
        shadow.source_edits(edits.as_array()?, self.context.encoding)
    }
}
