//! The user's settings, read from JSON. A bad value costs only that one setting.

use std::path::PathBuf;

use clap::ValueEnum;
use serde_json::Value;

use crate::{
    eval::{Limits, Runtime},
    lower::Form,
    model::{Dialect, TopicToken},
    project::Overrides,
};

pub struct Settings {
    pub overrides: Overrides,
    pub hover_form: Form,
    pub limits: Limits,
    pub runtime: Runtime,
    pub evaluates_on_save: bool,
    pub format_width: usize,
    pub implicit_hints: bool,
    pub value_hints: bool,
    pub code_lenses: bool,
    pub types: bool,
    pub checks_types: bool,
    pub type_hints: bool,
    pub typescript_path: Option<PathBuf>,
    /// Whether the workspace's code may run.
    pub trusted: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self::read(&[]).0
    }
}

impl Settings {
    /// The first layer that has a setting decides it. Also returns a complaint for each bad value.
    /// The last layer is the `initializationOptions`.
    pub fn read(layers: &[&Value]) -> (Self, Vec<String>) {
        let mut reader = Reader { layers, complaints: Vec::new() };
        let dialects = Dialect::NAMES.map(|name| (name, Dialect::named(name, None)));
        let topics = TopicToken::ALL.map(|topic| (topic.text(), Some(topic)));
        let settings = Self {
            overrides: Overrides {
                dialect: reader
                    .one_of("dialect", &[&[("auto", None)], &dialects[..]].concat())
                    .flatten(),
                topic: reader.one_of("topic", &[&[("auto", None)], &topics[..]].concat()).flatten(),
            },
            hover_form: reader.variant("hover.form").unwrap_or(Form::Nested),
            limits: Limits {
                timeout_ms: reader.count("evaluate.timeoutMs", Limits::DEFAULT.timeout_ms),
                memory_mb: reader.count("evaluate.memoryMb", Limits::DEFAULT.memory_mb),
                output_kb: reader.count("evaluate.outputKb", Limits::DEFAULT.output_kb),
            },
            runtime: reader.variant("evaluate.runtime").unwrap_or(Runtime::Embedded),
            evaluates_on_save: reader.flag("evaluate.onSave", false),
            format_width: reader.count("format.width", 80),
            implicit_hints: reader.flag("inlayHints.implicit", true),
            value_hints: reader.flag("inlayHints.values", true),
            code_lenses: reader.flag("codeLens.enable", true),
            types: reader.flag("types.enable", true),
            checks_types: reader.flag("types.check", false),
            type_hints: reader.flag("inlayHints.types", true),
            typescript_path: reader
                .get("typescript.path", "a path", |it| it.as_str().map(PathBuf::from)),
            trusted: reader.trust(),
        };
        (settings, reader.complaints)
    }
}

struct Reader<'a> {
    layers: &'a [&'a Value],
    complaints: Vec<String>,
}

impl Reader<'_> {
    /// `None` if the setting is absent or empty, or if `parse` refuses it.
    fn get<T>(
        &mut self,
        name: &str,
        expected: &str,
        parse: impl FnOnce(&Value) -> Option<T>,
    ) -> Option<T> {
        let mut given = self.layers.iter().filter_map(|layer| look_up(layer, name));
        let value = given.find(|value| !value.is_null()).filter(|value| *value != "")?;
        let parsed = parse(value);
        if parsed.is_none() {
            let complaint = format!("The setting `pipe.{name}` cannot be {value}. Use {expected}.");
            self.complaints.push(complaint);
        }
        parsed
    }

    fn count<T: TryFrom<u64>>(&mut self, name: &str, default: T) -> T {
        let parse = |value: &Value| value.as_u64().filter(|&count| count > 0)?.try_into().ok();
        self.get(name, "a whole number above 0", parse).unwrap_or(default)
    }

    fn flag(&mut self, name: &str, default: bool) -> bool {
        self.get(name, "true or false", Value::as_bool).unwrap_or(default)
    }

    /// A workspace writes the configuration, and so could vouch for itself there. A bad value is a no.
    fn trust(&mut self) -> bool {
        let layers = &self.layers[self.layers.len().saturating_sub(1)..];
        let mut initial = Reader { layers, complaints: Vec::new() };
        let trusted = initial.flag("trusted", true) && initial.complaints.is_empty();
        self.complaints.extend(initial.complaints);
        trusted
    }

    fn one_of<T: Clone>(&mut self, name: &str, choices: &[(impl AsRef<str>, T)]) -> Option<T> {
        let words: Vec<_> = choices.iter().map(|(word, _)| word.as_ref()).collect();
        self.get(name, &format!("one of: {}", words.join(", ")), |value| {
            Some(choices[words.iter().position(|word| value == word)?].1.clone())
        })
    }

    /// Takes the same words as the command line does.
    fn variant<T: ValueEnum>(&mut self, name: &str) -> Option<T> {
        let choices = T::value_variants().iter().filter_map(|variant| {
            Some((variant.to_possible_value()?.get_name().to_owned(), variant.clone()))
        });
        self.one_of(name, &choices.collect::<Vec<_>>())
    }
}

/// Editors write both `{"hover": {"form": …}}` and `{"hover.form": …}`.
fn look_up<'a>(layer: &'a Value, name: &str) -> Option<&'a Value> {
    layer.get(name).or_else(|| name.split('.').try_fold(layer, |value, key| value.get(key)))
}
