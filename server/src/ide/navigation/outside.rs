//! A component's markup, and its other script, can use the top-level names of a script.

use super::names::{Names, Referent};
use crate::{analysis::Analysis, syntax::Kind, text::is_in_word};

/// Refuses to rename the variable at `offset` if `outside`, the rest of the component, may use its
/// old name or the new one.
pub fn check_outside(
    analysis: &Analysis,
    offset: usize,
    new: &str,
    outside: [&str; 2],
) -> Result<(), String> {
    let names = Names::new(analysis);
    let Some((node, Referent::Declared(binding))) = names.at(offset) else { return Ok(()) };
    let model = names.model;
    if !model.node(binding.scope).is(Kind::Program) || node.text() == new {
        return Ok(());
    }
    let is_used = |name: &&str| {
        // Svelte reads the store `name` as `$name`.
        let store = format!("${name}");
        let mut nodes = model.tree.root().descendants();
        outside.iter().any(|text| mentions(text, name))
            || nodes.any(|it| it.is_variable() && it.text() == store)
    };
    match [node.text(), new].into_iter().find(is_used) {
        Some(name) => Err(format!(
            "The rest of the component may use `{name}`, and Pipe renames only within a script."
        )),
        None => Ok(()),
    }
}

/// Vue also finds `MyList` by `my-list`, and `vFocus` by `v-focus`.
fn mentions(text: &str, name: &str) -> bool {
    text.split(|it| !is_in_word(it) && it != '-').any(|phrase| {
        phrase.split('-').any(|word| word == name || word.strip_prefix('$') == Some(name))
            || (phrase.contains('-') && phrase.replace('-', "").eq_ignore_ascii_case(name))
    })
}
