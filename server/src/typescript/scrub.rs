//! Takes generated names out of what TypeScript says.

use serde_json::Value;

use crate::{lower::GENERATED, text::is_in_word};

/// As a shadow is named or imported, and as the user has it.
pub const SHADOW_EXTENSIONS: [(&str, &str); 4] = [
    (".pipe.js", ".pipe"),
    (".tpipe.js", ".tpipe"),
    (".tpipe.tsx", ".tpipe"),
    (".tpipe.ts", ".tpipe"),
];

pub fn is_generated(name: &str) -> bool {
    name.strip_prefix(GENERATED).is_some_and(|rest| {
        rest.trim_start_matches('_').starts_with(|it: char| it.is_ascii_digit())
    })
}

/// A generated name ends in the name that it stands for, or else stands for the topic.
pub fn text(text: &str, topic: &str) -> String {
    let mut result = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(start) = rest.find(GENERATED) {
        let length = rest[start..].find(|it| !is_in_word(it)).unwrap_or(rest.len() - start);
        let name = &rest[start..start + length];
        let own = name[GENERATED.len()..]
            .trim_start_matches('_')
            .trim_start_matches(|it: char| it.is_ascii_digit());
        result += &rest[..start];
        result += if is_generated(name) { own.strip_prefix('_').unwrap_or(topic) } else { name };
        rest = &rest[start + length..];
    }
    SHADOW_EXTENSIONS.iter().fold(result + rest, |text, (shown, real)| text.replace(shown, real))
}

/// Every string in `value`, but for the `data` that goes back to TypeScript.
pub fn all(value: &mut Value, topic: &str) {
    match value {
        Value::String(string) if string.contains("pipe") => *string = text(string, topic),
        Value::Array(items) => items.iter_mut().for_each(|it| all(it, topic)),
        Value::Object(fields) => {
            fields.iter_mut().filter(|(key, _)| *key != "data").for_each(|(_, it)| all(it, topic))
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_generated_name_becomes_what_it_stands_for() {
        let said = "'__pipe3' or __pipe_12_net.x, __pipe4_$$, __pipeline in ./a.pipe.js";
        assert_eq!(super::text(said, "%"), "'%' or net.x, $$, __pipeline in ./a.pipe");
    }
}
