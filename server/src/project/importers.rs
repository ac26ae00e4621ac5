//! Whether a text still uses a name that a rename has taken from other files. It goes by text, and
//! so reads components too. In doubt, the answer is yes.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use super::{Resolver, read_source, real_path, specifiers};
use crate::{
    markup::Framework,
    text::{is_in_word, word_spans},
};

pub struct Importers<'n> {
    name: &'n str,
    /// The files that no longer export the name.
    exporters: Vec<PathBuf>,
    /// Those in which it is renamed as a property.
    owners: Vec<PathBuf>,
    resolver: Resolver,
}

impl<'n> Importers<'n> {
    pub fn of(name: &'n str, exporters: &[PathBuf], owners: &[PathBuf]) -> Self {
        let [exporters, owners] =
            [exporters, owners].map(|all| all.iter().map(|it| real_path(it)).collect());
        let resolver = Resolver::new(&["import", "node", "require", "default"]);
        Self { name, exporters, owners, resolver }
    }

    /// `text` is that of `path` after the rename.
    pub fn include(&self, path: &Path, text: &str) -> bool {
        let members = || {
            word_spans(text, self.name)
                .filter_map(|it| text[..it.start].trim_end().strip_suffix('.'))
        };
        specifiers::all(text).any(|span| {
            let (specifier, clause) = (&text[span.range()], Clause::before(&text[..span.start]));
            let takes_export = match clause.whole_module() {
                Some(local) => members().any(|it| last_word(it.trim_end_matches('?')) == local),
                None if clause.is_call && !clause.text.contains('{') => {
                    word_spans(&text[span.end..], self.name).next().is_some()
                }
                None => clause.names(self.name),
            };
            // Elsewhere TypeScript has told the properties of one name apart.
            let is_unread =
                || Framework::of(path).is_some() || self.resolver.resolve(path, specifier).is_err();
            let leads_to = |files| self.leads_to(files, path, specifier, &mut HashSet::new());
            takes_export && leads_to(&self.exporters)
                || members().next().is_some() && is_unread() && leads_to(&self.owners)
        })
    }

    fn leads_to(
        &self,
        files: &[PathBuf],
        importer: &Path,
        specifier: &str,
        seen: &mut HashSet<PathBuf>,
    ) -> bool {
        let Ok(target) = self.resolver.resolve(importer, specifier) else {
            return files.iter().any(|it| may_be_alias_of(specifier, it));
        };
        if files.is_empty() || files.contains(&target) {
            return !files.is_empty();
        }
        let text = seen
            .insert(target.clone())
            .then(|| read_source(&target).ok())
            .flatten()
            .unwrap_or_default();
        specifiers::all(&text).any(|span| {
            let clause: String =
                Clause::before(&text[..span.start]).text.split_whitespace().collect();
            clause.starts_with("export*from")
                && self.leads_to(files, &target, &text[span.range()], seen)
        })
    }
}

/// From the keyword of the statement that a specifier stands in.
struct Clause<'t> {
    text: &'t str,
    is_call: bool,
}

impl<'t> Clause<'t> {
    fn before(before: &'t str) -> Self {
        let is_call = before.trim_end_matches(['"', '\'', '`']).trim_end().ends_with(['(', '/']);
        let keywords: &[&str] =
            if is_call { &["const", "let", "var"] } else { &["import", "export"] };
        let start =
            keywords.iter().filter_map(|it| word_spans(before, it).last()).map(|it| it.start).max();
        let text = &before[start.unwrap_or(before.len())..];
        Self { text: text.rsplit(';').next().unwrap_or(text), is_call }
    }

    fn names(&self, name: &str) -> bool {
        let is_local = |before: &str| before.ends_with(" as") || before.ends_with(':');
        word_spans(self.text, name).any(|it| !is_local(self.text[..it.start].trim_end()))
    }

    /// The `m` of `import * as m` and of `const m = require(`.
    fn whole_module(&self) -> Option<&'t str> {
        let (left, right) = self.text.split_once(if self.is_call { "=" } else { "* as " })?;
        let is_direct =
            ["require", "await import"].iter().any(|it| right.trim_start().starts_with(it));
        let local = if self.is_call {
            is_direct.then(|| last_word(left.trim_end()))?
        } else {
            right.split_whitespace().next()?
        };
        Some(local).filter(|it| !it.is_empty())
    }
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_in_word).len()..]
}

/// `~/lib/cart` and `~/lib` may lead to `src/lib/cart.pipe`, by a rule in a bundler's configuration.
fn may_be_alias_of(specifier: &str, file: &Path) -> bool {
    let rest = specifier.split_once('/').filter(|_| !specifiers::is_relative(specifier));
    rest.is_some_and(|(_, rest)| {
        let named = Path::new(rest).with_extension("");
        let named =
            if named.ends_with("index") { named.parent().unwrap_or(&named) } else { &named };
        file.with_extension("").ancestors().any(|it| it.ends_with(named))
    })
}
