//! A rename across files: complete, or refused.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use serde_json::{Value, json};
use url::Url;

use super::Question;
use crate::{
    analysis::Analysis,
    ide::navigation::exports_name,
    project::{self, Importers, Overrides},
    syntax::{Field, Kind, Node},
    text::{self, Edit, Span, word_spans},
    typescript::{configs::is_hub, edits::Shown, workspace},
};

/// The edits of one file, in order.
pub struct FileEdits {
    pub uri: String,
    pub analysis: Arc<Analysis>,
    pub edits: Vec<Edit>,
}

impl Question<'_> {
    /// The word at the cursor, if TypeScript can rename it.
    pub fn prepare_rename(&self, offset: usize) -> Option<Span> {
        let (token, position) = self.word_at(offset)?;
        (!self.request("prepareRename", json!({"position": position}))?.is_null())
            .then(|| token.span())
    }

    /// With `at_definition`, an imported name is renamed in the file that exports it, where TypeScript
    /// would give it an alias. `None` leaves the name to our own rules. The error is a message for the user.
    pub fn rename(
        &self,
        offset: usize,
        new: &str,
        at_definition: bool,
    ) -> Option<Result<Vec<FileEdits>, String>> {
        let (token, position) = self.word_at(offset)?;
        let mut params = json!({"position": position, "newName": new});
        if at_definition {
            let definitions = match self.request("definition", json!({"position": position})) {
                Some(definitions) => definitions,
                None => return Some(Err(NO_ANSWER.to_owned())),
            };
            let definition = definitions.get(0).unwrap_or(&definitions);
            let (uri, range) = (definition["uri"].as_str()?, &definition["range"]);
            let width = range["end"]["character"]
                .as_u64()?
                .checked_sub(range["start"]["character"].as_u64()?)?;
            let has_the_name = [token.text().len(), token.text().encode_utf16().count()]
                .contains(&(width as usize));
            (has_the_name && !uri.contains("/node_modules/")).then_some(())?;
            params =
                json!({"textDocument": {"uri": uri}, "position": range["start"], "newName": new});
        }
        let Some(answer) = self.request("rename", params) else {
            return Some(Err(NO_ANSWER.to_owned()));
        };
        let changes = answer["changes"].as_object().filter(|it| !it.is_empty())?;
        let changes = changes.iter().filter(|(uri, _)| !is_hub(uri));
        let files = changes.map(|(uri, edits)| self.file_edits(uri, edits, token.text(), new));
        let files: Result<Vec<_>, _> = files.collect();
        let is_at_cursor = |file: &FileEdits| {
            file.uri == self.shadow.source.uri
                && file.edits.iter().any(|it| it.span.meets(token.span()))
        };
        Some(files.and_then(|files| {
            if !files.iter().any(is_at_cursor) {
                return Err(format!(
                    "TypeScript cannot tell every use of `{}` from here. Nothing was renamed.",
                    token.text()
                ));
            }
            self.check_complete(&files, token.text()).map(|()| files)
        }))
    }

    fn file_edits(
        &self,
        uri: &str,
        edits: &Value,
        old: &str,
        new: &str,
    ) -> Result<FileEdits, String> {
        if uri.contains("/node_modules/") {
            return Err("This name belongs to a package in `node_modules`.".to_owned());
        }
        let edits = edits.as_array().into_iter().flatten();
        let (uri, analysis, edits): (_, _, Option<Vec<_>>) = match self.shadow_at(uri) {
            Some(shadow) => {
                let text = shadow.analysis().text();
                let map = |edit: &Value| {
                    let (range, written) = (&edit["range"], edit["newText"].as_str()?);
                    if let Some(span) = shadow.exact_span(range) {
                        return Some(vec![Edit::replace(span, written)]);
                    }
                    // A `def`'s annotation is written anew, with the names that it has.
                    let (blamed, _) = shadow.blamed_span(range).filter(|_| written == new)?;
                    let node = shadow.analysis().model().tree.covering(blamed);
                    (node.is_leaf() || node.ancestors().any(|it| it.is(Kind::Type)))
                        .then_some(())?;
                    // `{ gross }` is written out where `gross` is a capture, and this is its key.
                    if node.is(Kind::Shorthand) {
                        return Some(vec![Edit::replace(node.span(), format!("{new}: {old}"))]);
                    }
                    let words = word_spans(&text[blamed.range()], old);
                    let edits: Vec<_> =
                        words.map(|it| Edit::replace(it.shifted(blamed.start), new)).collect();
                    (!edits.is_empty()).then_some(edits)
                };
                let edits = edits.map(map).collect::<Option<Vec<_>>>().map(|it| it.concat());
                // A file that only imports Pipe files has been passed on unread.
                let is_read = shadow.analysis().model().tree.root().has_pipe_syntax();
                let reread = shadow
                    .source
                    .path
                    .as_ref()
                    .filter(|_| !is_read)
                    .map(|it| analyse(it, text.to_owned()));
                (
                    shadow.source.uri.clone(),
                    reread.unwrap_or_else(|| shadow.analysis().clone()),
                    edits,
                )
            }
            None => {
                let read = || Some((path_of(uri)?, workspace::read(&path_of(uri)?)?));
                let (path, text) =
                    read().ok_or_else(|| format!("{} cannot be read.", name_of(uri)))?;
                let shown = Shown::new(&text, self.context.encoding);
                let edits = edits.map(|it| shown.edit(it)).collect();
                (uri.to_owned(), analyse(&path, text), edits)
            }
        };
        // Anything else means that the file is no longer the one that TypeScript read.
        let is_old = |it: &Edit| analysis.text().get(it.span.range()) == Some(old);
        let mut edits = edits.filter(|it| it.iter().all(is_old)).ok_or_else(|| {
            format!(
                "In {}: a use of `{old}` cannot be changed by itself. Nothing was renamed.",
                name_of(&uri)
            )
        })?;
        edits.sort_by_key(|it| it.span);
        edits.dedup_by_key(|it| it.span);
        Ok(FileEdits { uri, analysis, edits })
    }

    /// TypeScript reads no components, follows no alias that only a bundler knows, and loses track
    /// of CommonJS exports.
    fn check_complete(&self, files: &[FileEdits], old: &str) -> Result<(), String> {
        if self.context.mentions.is_cut {
            return Err(format!("The workspace is too large to find every use of `{old}`."));
        }
        let paths_of = |is_one: &dyn Fn(&FileEdits) -> bool| -> Vec<_> {
            files.iter().filter(|it| is_one(it)).filter_map(|it| path_of(&it.uri)).collect()
        };
        let importers = Importers::of(
            old,
            &paths_of(&|it| it.loses_export(old)),
            &paths_of(&FileEdits::renames_property),
        );
        let text_after = |path: &Path| {
            let edited = files.iter().find(|it| path_of(&it.uri).as_deref() == Some(path));
            let mut sources = self.context.shadows.values().map(|it| &it.source);
            let shown = || {
                Some(
                    sources.find(|it| it.path.as_deref() == Some(path))?.analysis.text().to_owned(),
                )
            };
            edited.map(FileEdits::text_after).or_else(shown).or_else(|| workspace::read(path))
        };
        let is_missed =
            |path: &&PathBuf| text_after(path).is_some_and(|it| importers.include(path, &it));
        match self.context.mentions.files.iter().find(is_missed) {
            Some(missed) => Err(format!(
                "{} uses `{old}` where TypeScript cannot follow, and would break. Nothing was renamed.",
                missed.file_name().unwrap_or_default().display()
            )),
            None => Ok(()),
        }
    }
}

const NO_ANSWER: &str = "TypeScript gave no answer, so nothing was renamed. Try again.";

fn analyse(path: &Path, text: String) -> Arc<Analysis> {
    Analysis::new(text, project::options_for(Some(path), &Overrides::default())).into()
}

fn path_of(uri: &str) -> Option<PathBuf> {
    Url::parse(uri).ok()?.to_file_path().ok()
}

impl FileEdits {
    pub fn name(&self) -> String {
        name_of(&self.uri)
    }

    fn text_after(&self) -> String {
        text::apply(self.analysis.text(), &self.edits)
    }

    fn loses_export(&self, old: &str) -> bool {
        let model = self.analysis.model();
        let is_of_commonjs = |edit: &Edit| {
            let node = model.tree.covering(edit.span);
            let target = node
                .ancestors()
                .find(|it| it.kind().is_assignment())
                .and_then(|it| it.child(Field::Left));
            let is_key = !node.is_variable()
                || node.is(Kind::Shorthand) && !edit.text.starts_with(&format!("{old}:"));
            is_key
                && node.enclosing_function().is_none_or(|it| it.child(Field::Name) == Some(node))
                && target.is_some_and(|it| word_spans(it.text(), "exports").next().is_some())
        };
        self.edits.iter().any(is_of_commonjs)
            || exports_name(model, old)
                && !exports_name(Analysis::new(self.text_after(), model.options).model(), old)
    }

    fn renames_property(&self) -> bool {
        let tree = &self.analysis.model().tree;
        let is_declared = |it: Node| it.is(Kind::PropertyName) && it.parent_kind() != Kind::Member;
        self.edits.iter().any(|it| is_declared(tree.covering(it.span)))
    }
}

fn name_of(uri: &str) -> String {
    let name = path_of(uri).and_then(|it| Some(it.file_name()?.to_string_lossy().into_owned()));
    name.unwrap_or_else(|| uri.to_owned())
}
