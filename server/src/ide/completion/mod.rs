//! What can be written at a cursor: the topic, and the names in scope.

mod captures;
mod context;
pub(super) mod cursor;
mod mend;
mod types;

use rustc_hash::FxHashSet;

pub use self::context::is_in_prose;
use self::cursor::Cursor;
use super::signature;
use crate::{
    analysis::Analysis,
    model::{Binding, BindingKind, Model, hides_topic},
    syntax::{Field, Kind, Node},
    text::{Span, excerpt},
};

/// No one scrolls further, and a longer list costs more to send than to find.
const MOST_NAMES: usize = 100;

#[derive(Debug)]
pub struct Completions {
    /// What has been typed of the word, which an item replaces.
    pub typed: Span,
    /// The nearest first.
    pub items: Vec<Item>,
    /// Whether names were left out, so that the list must be asked for again as the word grows.
    pub is_cut: bool,
    /// Whether no other source may add to the list.
    pub is_closed: bool,
}

#[derive(Debug)]
pub struct Item {
    pub label: String,
    pub kind: ItemKind,
    /// Plain text on one line.
    pub detail: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Topic,
    Name(BindingKind),
}

/// `None` where no variable or type can stand.
pub fn completions(analysis: &Analysis, offset: usize) -> Option<Completions> {
    if is_in_prose(&analysis.model().tree, offset) {
        return None;
    }
    cursor::at(analysis, offset, |model, cursor| {
        if captures::may_be_named(model, cursor) {
            let kind = ItemKind::Name(BindingKind::Type);
            let words = captures::type_words_for(model, cursor);
            let items = words.map(|it| Item { label: it.to_owned(), kind, detail: None }).collect();
            return Some(Completions {
                typed: cursor.typed,
                items,
                is_cut: false,
                is_closed: true,
            });
        }
        let (mut names, topic) = match types::offered(model, cursor) {
            Some(types) => (types, None),
            None if context::takes_variable(cursor) => {
                (names(model, cursor), topic(model, cursor.place))
            }
            None => return None,
        };
        let is_cut = names.len() > MOST_NAMES;
        if is_cut {
            keep_best_matches(&mut names, &model.text()[cursor.typed.range()]);
        }
        let names = names.into_iter().filter_map(|(name, it)| item(model, cursor, name, it));
        let items = topic.into_iter().chain(names).collect();
        Some(Completions { typed: cursor.typed, items, is_cut, is_closed: false })
    })
}

/// The topic of `|>`. That of a `def` is a name.
fn topic(model: &Model, place: Node) -> Option<Item> {
    let dialect = model.options.dialect;
    let is_stage =
        |it: &Node| it.parent_kind() == Kind::Pipeline && it.previous_sibling().is_some();
    place.ancestors().take_while(|&it| !hides_topic(it, dialect)).find(is_stage)?;
    Some(topic_item(dialect.topic()?.text()))
}

fn topic_item(label: &str) -> Item {
    Item { label: label.to_owned(), kind: ItemKind::Topic, detail: Some("the topic".to_owned()) }
}

fn names<'m>(model: &'m Model, cursor: Cursor) -> Vec<(&'m str, Binding)> {
    let scopes = model.scopes();
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    for scope in cursor.place.ancestors().skip(1) {
        let mut names: Vec<_> = scopes.declared_in(scope).map(|(name, _)| name).collect();
        names.sort_unstable();
        for name in names {
            let binding = scopes.lookup(name, cursor.place).filter(|it| it.scope == scope.id());
            // A capture that is not yet made still shadows the outer name.
            let binding = binding.filter(|_| !name.is_empty() && seen.insert(name));
            found.extend(binding.map(|it| (name, it)));
        }
    }
    if types::needs_value(cursor) {
        found.retain(|(_, it)| !types::is_imported_as_type(model.node(it.declaration)));
    }
    found
}

/// First the names that begin with `typed`, then those that have its letters in order.
fn keep_best_matches(names: &mut Vec<(&str, Binding)>, typed: &str) {
    names.retain(|(name, _)| {
        let mut letters = name.chars().flat_map(char::to_lowercase);
        typed.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|it| it == wanted))
    });
    names.sort_by_key(|(name, _)| (*name != typed, !name.starts_with(typed)));
    names.truncate(MOST_NAMES);
}

fn item(model: &Model, cursor: Cursor, name: &str, binding: Binding) -> Option<Item> {
    let declaration = model.node(binding.declaration);
    let detail = match binding.kind {
        BindingKind::DefTopic => {
            return has_topic(declaration, cursor.place).then(|| topic_item(name));
        }
        BindingKind::Capture => {
            let stage = declaration.parent()?;
            if stage.span().end > cursor.place.span().start {
                return None;
            }
            Some(excerpt(stage.text(), 80))
        }
        BindingKind::CompositeParameter => Some(excerpt(declaration.parent()?.text(), 80)),
        _ => signature::declared_by(model, declaration).map(|it| it.label),
    };
    Some(Item { label: name.to_owned(), kind: ItemKind::Name(binding.kind), detail })
}

/// Only the first stage of a `def` without parameters has none.
pub(super) fn has_topic(def_body: Node, place: Node) -> bool {
    let parameters = def_body.parent().and_then(|def| def.child(Field::Parameters));
    parameters.is_some_and(|it| it.operands().next().is_some())
        || def_body.children().next().is_some_and(|first| place.ancestors().all(|it| it != first))
}

#[cfg(test)]
pub(super) mod tests;
