//! Whether a text imports a name from certain files. It goes by text, and so reads components too.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use super::{Resolver, read_source, real_path, specifiers};
use crate::text::word_spans;

pub struct Importers<'n> {
    name: &'n str,
    exporters: Vec<PathBuf>,
    resolver: Resolver,
}

impl<'n> Importers<'n> {
    pub fn of(name: &'n str, exporters: &[PathBuf]) -> Self {
        let exporters = exporters.iter().map(|it| real_path(it)).collect();
        Self { name, exporters, resolver: Resolver::new(&["import", "node", "require", "default"]) }
    }

    pub fn include(&self, path: &Path, text: &str) -> bool {
        specifiers::all(text).any(|span| {
            let clause = clause_before(&text[..span.start]);
            let is_named = word_spans(clause, self.name)
                .any(|it| !clause[..it.start].trim_end().ends_with(" as"));
            let is_member = clause.split_once("* as ").is_some_and(|(_, rest)| {
                let namespace = rest.split_whitespace().next().unwrap_or_default();
                word_spans(text, &format!("{namespace}.{}", self.name)).next().is_some()
            });
            (is_named || is_member)
                && self.leads_there(path, &text[span.range()], &mut HashSet::new())
        })
    }

    fn leads_there(&self, importer: &Path, specifier: &str, seen: &mut HashSet<PathBuf>) -> bool {
        let Ok(target) = self.resolver.resolve(importer, specifier) else {
            return self.exporters.iter().any(|it| may_be_alias_of(specifier, it));
        };
        if self.exporters.contains(&target) {
            return true;
        }
        let text = seen
            .insert(target.clone())
            .then(|| read_source(&target).ok())
            .flatten()
            .unwrap_or_default();
        specifiers::all(&text).any(|span| {
            let clause: String = clause_before(&text[..span.start]).split_whitespace().collect();
            clause.starts_with("export*from")
                && self.leads_there(&target, &text[span.range()], seen)
        })
    }
}

/// From the keyword of the statement that a specifier stands in.
fn clause_before(before: &str) -> &str {
    let is_call = before.trim_end_matches(['"', '\'']).trim_end().ends_with('(');
    let keywords: &[&str] = if is_call { &["const", "let", "var"] } else { &["import", "export"] };
    let start =
        keywords.iter().filter_map(|it| word_spans(before, it).last()).map(|it| it.start).max();
    let clause = &before[start.unwrap_or(before.len())..];
    clause.rsplit(';').next().unwrap_or(clause)
}

/// `~/lib/cart` may be `src/lib/cart.pipe`, by a rule in a bundler's configuration.
fn may_be_alias_of(specifier: &str, file: &Path) -> bool {
    let rest = specifier.split_once('/').filter(|_| !specifiers::is_relative(specifier));
    rest.is_some_and(|(_, rest)| {
        file.with_extension("").ends_with(Path::new(rest).with_extension(""))
    })
}
