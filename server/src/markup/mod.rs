//! Finds the code in files that are mostly something else, such as Vue's and Svelte's components.

mod code;
mod foreign;
mod svelte;
mod tag;
#[cfg(test)]
mod tests;
mod vue;

use std::path::Path;

use serde::{Deserialize, Serialize};

pub use self::foreign::Foreign;
use self::tag::Tag;
use crate::{syntax::Grammar, text::Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Framework {
    Vue,
    Svelte,
}

impl Framework {
    pub fn of(path: &Path) -> Option<Self> {
        Self::of_language(&path.extension()?.to_str()?.to_ascii_lowercase())
    }

    /// By the name that an editor gives the language.
    pub fn of_language(id: &str) -> Option<Self> {
        match id {
            "vue" => Some(Self::Vue),
            "svelte" => Some(Self::Svelte),
            _ => None,
        }
    }

    /// Whether the framework's compiler looks for calls of this name, and for where they stand.
    pub fn is_macro(self, name: &str) -> bool {
        let macros = match self {
            Self::Vue => {
                "defineEmits defineExpose defineModel defineOptions defineProps defineSlots \
                 withDefaults"
            }
            Self::Svelte => "$bindable $derived $effect $host $inspect $props $state",
        };
        macros.split(' ').any(|it| it == name)
    }

    pub fn outline(self, text: &str) -> Outline {
        match self {
            Self::Vue => vue::outline(text),
            Self::Svelte => svelte::outline(text),
        }
    }
}

/// The code in a component, in source order.
#[derive(Debug, Default)]
pub struct Outline {
    /// The content of each `<script>` that is a module.
    pub scripts: Vec<(Span, Grammar)>,
    /// The first `|>` of each other piece of code that has one.
    pub stray_pipes: Vec<Span>,
}

impl Outline {
    /// Whether there may be a pipeline in it.
    pub fn has_pipe(&self, text: &str) -> bool {
        let in_script = |&(span, _): &(Span, Grammar)| code::first_pipe(text, span).is_some();
        !self.stray_pipes.is_empty() || self.scripts.iter().any(in_script)
    }

    fn add_expression(&mut self, text: &str, span: Span) {
        self.stray_pipes.extend(code::first_pipe(text, span));
    }

    fn add_script(&mut self, text: &str, tag: &Tag, content: Span) {
        match tag.language() {
            Some("coffee" | "coffeescript") => {
                self.stray_pipes.extend(code::first_pipe_in_coffee(text, content));
            }
            _ => self.scripts.extend(tag.grammar().map(|grammar| (content, grammar))),
        }
    }

    /// A script that the component puts on the page as it is.
    fn add_inner_script(&mut self, text: &str, tag: &Tag, content: Span) {
        if tag.is("script") && tag.grammar().is_some() {
            self.add_expression(text, content);
        }
    }
}

/// The next `needle` from `from` on, or the end of the text.
fn find(text: &str, from: usize, needle: &str) -> usize {
    let rest = text.as_bytes().get(from..).unwrap_or_default();
    memchr::memmem::find(rest, needle.as_bytes()).map_or(text.len(), |at| from + at)
}

/// As [`find`], but the place after it.
fn after(text: &str, from: usize, needle: &str) -> usize {
    (find(text, from, needle) + needle.len()).min(text.len())
}

/// The next tag, comment or brace.
fn next_mark(text: &str, from: usize) -> Option<usize> {
    Some(from + memchr::memchr2(b'<', b'{', text.as_bytes().get(from..)?)?)
}
