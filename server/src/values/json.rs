//! A part as JSON, for the clipboard.

use serde_json::Value;

use super::{Kind, Part};

impl Part {
    /// A set is an array, and a map an array of pairs. What JSON lacks is a string of how it prints,
    /// but `undefined` is treated as `JSON.stringify` treats it.
    pub fn to_json(&self) -> Value {
        let is_undefined = |it: &Self| it.kind == Kind::Atom && it.text == "undefined";
        match self.kind {
            _ if is_undefined(self) => Value::Null,
            Kind::Literal => self.text.parse().unwrap_or_default(),
            Kind::String | Kind::Date | Kind::Atom => self.text.clone().into(),
            Kind::List | Kind::Set => self.inside.iter().map(Self::to_json).collect(),
            Kind::Map => self
                .inside
                .chunks(2)
                .map(|pair| pair.iter().map(Self::to_json).collect::<Value>())
                .collect(),
            Kind::Object => {
                let entries = self.entries().filter(|(_, value)| !is_undefined(value));
                let named = entries.filter_map(|(key, value)| {
                    Some((key.filter(|it| it.kind == Kind::String)?, value))
                });
                Value::Object(
                    named.map(|(key, value)| (key.text.clone(), value.to_json())).collect(),
                )
            }
        }
    }

    pub fn is_whole(&self) -> bool {
        self.left_out() == 0 && self.inside.iter().all(Self::is_whole)
    }
}
