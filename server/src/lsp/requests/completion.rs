//! Completion: our own names first, then TypeScript's items.

use std::collections::HashSet;

use serde_json::json;
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::completion::{self, ItemKind},
    lsp::session::{
        capabilities::Abilities,
        server::Server,
        typed::{self, Urgency},
    },
    model::BindingKind,
    typescript::needs_import,
};

/// They begin a path, a JSDoc comment or one of its tags, where no name of ours can stand.
const TYPESCRIPTS_TRIGGERS: [&str; 5] = ["\"", "'", "/", "*", "@"];

pub fn offer(offered: &mut ServerCapabilities) {
    let triggers = ["."].into_iter().chain(TYPESCRIPTS_TRIGGERS);
    offered.completion_provider = Some(CompletionOptions {
        trigger_characters: Some(triggers.map(String::from).collect()),
        resolve_provider: Some(true),
        ..Default::default()
    });
}

pub async fn completion(
    server: &Server,
    params: CompletionParams,
) -> Result<Option<CompletionResponse>> {
    let (at, abilities) = (params.text_document_position, server.state().abilities);
    let uri = &at.text_document.uri;
    let typed_character = params.context.and_then(|it| it.trigger_character);
    let trigger =
        TYPESCRIPTS_TRIGGERS.into_iter().find(|&it| typed_character.as_deref() == Some(it));
    let typed = typed::ask_about(server, uri, Urgency::Glance, move |snapshot, question| {
        question.completion(snapshot.offset(at.position), trigger)
    });
    let own = server.query_at(&at, move |snapshot| {
        trigger.is_none().then_some(())?;
        let found = completion::completions(snapshot.analysis(), snapshot.offset(at.position))?;
        let range = snapshot.range(found.typed);
        let items = found.items.into_iter().map(|item| CompletionItem {
            text_edit: Some(TextEdit::new(range, item.label.clone()).into()),
            label: item.label,
            kind: Some(kind(item.kind)),
            detail: item.detail,
            ..Default::default()
        });
        Some((items.collect::<Vec<_>>(), found.is_cut, found.is_closed))
    });
    let (own, typed) = tokio::join!(own, typed);
    let own = own?;
    if own.is_none() && typed.is_none() {
        return Ok(None);
    }
    let (mut items, is_incomplete, is_closed) = own.unwrap_or_default();
    let known: HashSet<_> = items.iter().map(|it| &it.label).collect();
    let mut typed: Vec<_> = (typed.filter(|_| !is_closed).into_iter().flatten())
        .filter_map(|it| serde_json::from_value::<CompletionItem>(it).ok())
        .filter(|it| !known.contains(&it.label))
        .collect();
    // TypeScript gives a whole group one `sortText`, and not every editor breaks the tie.
    typed.sort_by_cached_key(|it| (it.sort_text.clone(), it.label.to_lowercase()));
    items.extend(typed.into_iter().map(|it| adapt(it, uri, abilities)));
    for (index, item) in items.iter_mut().enumerate() {
        item.sort_text = Some(format!("{index:07}"));
    }
    Ok(Some(if is_incomplete {
        CompletionList { is_incomplete, items }.into()
    } else {
        items.into()
    }))
}

/// One of TypeScript's items, with only what the client can take.
fn adapt(mut item: CompletionItem, uri: &Url, abilities: Abilities) -> CompletionItem {
    if !abilities.label_details {
        let module = item.label_details.take().and_then(|it| it.description);
        item.detail = item.detail.or(module);
    }
    if !abilities.snippets && item.insert_text_format.take() == Some(InsertTextFormat::SNIPPET) {
        item.insert_text = item.insert_text.as_deref().map(without_tab_stops);
        if let Some(CompletionTextEdit::Edit(edit)) = &mut item.text_edit {
            edit.new_text = without_tab_stops(&edit.new_text);
        }
    }
    CompletionItem { data: Some(json!({"uri": uri, "typescript": item.data})), ..item }
}

/// The text that a snippet inserts before anything is typed into it.
fn without_tab_stops(snippet: &str) -> String {
    let (mut plain, mut open, mut characters) = (String::new(), 0, snippet.chars().peekable());
    while let Some(character) = characters.next() {
        match character {
            '\\' => plain.push(characters.next_if(|it| "$}\\".contains(*it)).unwrap_or('\\')),
            '$' => {
                let is_braced = characters.next_if_eq(&'{').is_some();
                while characters.next_if(char::is_ascii_digit).is_some() {}
                characters.next_if(|&it| is_braced && it == ':');
                open += usize::from(is_braced);
            }
            '}' if open > 0 => open -= 1,
            _ => plain.push(character),
        }
    }
    plain
}

/// Adds the type, the documentation and any import to an item that came from TypeScript.
pub async fn resolve(server: &Server, mut item: CompletionItem) -> CompletionItem {
    let data = item.data.clone().unwrap_or_default();
    let Some(uri) = data["uri"].as_str().and_then(|it| it.parse().ok()) else { return item };
    // An editor asks once, and the user types on. That must not cost the import.
    let attempts: &[_] = match needs_import(&data["typescript"]) {
        true => &[Urgency::Glance, Urgency::Search, Urgency::Search],
        false => &[Urgency::Glance],
    };
    for &urgency in attempts {
        let original = json!({"label": item.label, "data": data["typescript"]});
        let described = typed::ask_about(server, &uri, urgency, |snapshot, question| {
            let found = question.describe(original)?;
            Some((found.detail, found.documentation, snapshot.text_edits(found.edits)))
        });
        if let Some((detail, documentation, edits)) = described.await {
            item.detail = serde_json::from_value(detail).ok().or(item.detail);
            item.documentation = serde_json::from_value(documentation).ok();
            if !edits.is_empty() {
                item.additional_text_edits = Some(edits);
            }
            break;
        }
    }
    item
}

fn kind(kind: ItemKind) -> CompletionItemKind {
    use BindingKind::*;
    match kind {
        ItemKind::Name(Enum) => CompletionItemKind::ENUM,
        ItemKind::Name(EnumMember) => CompletionItemKind::ENUM_MEMBER,
        ItemKind::Name(Namespace) => CompletionItemKind::MODULE,
        ItemKind::Name(Type) => CompletionItemKind::INTERFACE,
        ItemKind::Topic | ItemKind::Name(DefTopic) => CompletionItemKind::KEYWORD,
        ItemKind::Name(Const | Capture) => CompletionItemKind::CONSTANT,
        ItemKind::Name(Function | Def) => CompletionItemKind::FUNCTION,
        ItemKind::Name(Class) => CompletionItemKind::CLASS,
        ItemKind::Name(Composite) => CompletionItemKind::OPERATOR,
        ItemKind::Name(Var | Let | Import | Parameter | CompositeParameter) => {
            CompletionItemKind::VARIABLE
        }
    }
}
