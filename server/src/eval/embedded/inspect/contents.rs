//! The entries between an object's brackets.

use rquickjs::{Object, Result, Value, function::Constructor, promise::PromiseState};

use super::{
    Printer, Property,
    layout::{self, counted},
    reflect::{View, text},
    shape::Contents,
};

/// As in Node, how many items of an array, map or set are shown.
pub const ITEMS: usize = 100;
const BYTES: usize = 100;
/// How wide the entries of a `URLSearchParams` may be on one line.
const PAIRS_WIDTH: usize = 80;
/// Listing an array's keys takes as long as the array is, so named ones are sought only up to here.
const KEYED_LENGTH: usize = 1000;

impl<'js> Printer<'_, 'js> {
    pub(super) fn contents(&mut self, object: &Object<'js>, kind: Contents) -> Result<Vec<String>> {
        Ok(match kind {
            Contents::Plain | Contents::Atom | Contents::Error | Contents::Boxed(_) => Vec::new(),
            Contents::Items(length) => self.items(object, length)?,
            Contents::Map | Contents::Set => self.collection(object, kind == Contents::Map)?,
            Contents::Promise => vec![self.promise(object)?],
            Contents::Bytes => self.bytes(object)?,
            Contents::View => self.view(object)?,
            Contents::Unknown => vec!["<items unknown>".to_owned()],
        })
    }

    /// The keys to show after the contents, each with whether it is enumerable.
    pub(super) fn keys(
        &mut self,
        object: &Object<'js>,
        kind: Contents,
    ) -> Result<Vec<(Value<'js>, bool)>> {
        let length = match kind {
            Contents::Items(length) => length,
            Contents::Boxed("String") => {
                self.reflect.prefix(&self.reflect.call("String", object)?, 0)?.1
            }
            _ => 0,
        };
        if length > KEYED_LENGTH {
            return Ok(Vec::new());
        }
        let mut keys = Vec::new();
        for key in self.reflect.keys(object) {
            let key = key?;
            self.work += 1;
            let is_shown = match kind {
                _ if key.is_symbol() => false,
                Contents::Error => matches!(text(&key)?.as_str(), "name" | "message" | "stack"),
                _ => length > 0 && index(&key).is_some_and(|index| index < length),
            };
            if !is_shown {
                keys.push((key, true));
            }
        }
        if kind == Contents::Error {
            for name in ["cause", "errors"] {
                let key = rquickjs::String::from_str(object.ctx().clone(), name)?.into_value();
                if self.reflect.own(object, name)?.is_some()
                    && !keys.iter().any(|(listed, _)| listed.strict_eq(&key))
                {
                    keys.push((key, false));
                }
            }
        }
        Ok(keys)
    }

    pub(super) fn properties(
        &mut self,
        object: &Object<'js>,
        keys: &[(Value<'js>, bool)],
    ) -> Result<Vec<String>> {
        let mut entries = Vec::new();
        for (at, (key, is_enumerable)) in keys.iter().enumerate() {
            if self.is_full() {
                entries.push(more(keys.len() - at));
                break;
            }
            let Some(property) = self.reflect.own(object, key.clone())? else { continue };
            let name = match key.is_symbol() {
                true => format!("[{}]", self.value(key)?),
                false if !is_enumerable => format!("[{}]", text(key)?),
                false => key_name(&self.reflect.prefix(key, self.style.string)?.0),
            };
            self.size += name.len();
            entries.push(format!("{name}: {}", self.property(property)?));
        }
        Ok(entries)
    }

    fn property(&mut self, property: Property<'js>) -> Result<String> {
        Ok(match property {
            Property::Data(value) => return self.value(&value),
            Property::Accessor { get: true, set: true } => "[Getter/Setter]",
            Property::Accessor { get: true, set: false } => "[Getter]",
            Property::Accessor { get: false, set: true } => "[Setter]",
            Property::Accessor { get: false, set: false } => "undefined",
        }
        .to_owned())
    }

    fn items(&mut self, array: &Object<'js>, length: usize) -> Result<Vec<String>> {
        let mut entries = Vec::new();
        // Listed at the first hole, since stepping through a sparse array may take billions of steps.
        let mut present: Option<Vec<usize>> = None;
        let mut at = 0;
        while at < length && entries.len() < ITEMS && !self.is_full() {
            if let Some(property) = self.reflect.own(array, at)? {
                entries.push(self.property(property)?);
                at += 1;
                continue;
            }
            let present = present.get_or_insert_with(|| {
                let keys = self.reflect.keys(array).inspect(|_| self.work += 1);
                keys.filter_map(|key| index(&key.ok()?)).collect()
            });
            let next = present.iter().copied().find(|&index| index > at).unwrap_or(length);
            entries.push(format!("<{}>", counted(next - at, "empty item")));
            at = next;
        }
        if at < length {
            entries.push(more(length - at));
        }
        Ok(entries)
    }

    /// Whether the first `count` items are all numbers, which are aligned to the right.
    pub(super) fn is_numeric(&self, array: &Object<'js>, count: usize) -> bool {
        (0..count).all(|at| {
            matches!(self.reflect.own(array, at),
                Ok(Some(Property::Data(item))) if item.is_number() || item.is_big_int())
        })
    }

    fn collection(&mut self, collection: &Object<'js>, is_map: bool) -> Result<Vec<String>> {
        let (size, first) = self.reflect.entries(collection, is_map, ITEMS)?;
        let mut entries = Vec::new();
        for [key, value] in &first {
            if self.is_full() {
                break;
            }
            let key = self.value(key)?;
            entries.push(if is_map { format!("{key} => {}", self.value(value)?) } else { key });
        }
        if entries.len() < size {
            entries.push(more(size - entries.len()));
        }
        Ok(entries)
    }

    fn view(&mut self, object: &Object<'js>) -> Result<Vec<String>> {
        let Some(View { fields, pairs, .. }) = self.reflect.view(object)? else {
            return Ok(Vec::new());
        };
        let mut entries = Vec::new();
        if let Some(fields) = fields {
            let keys = self.keys(&fields, Contents::Plain)?;
            entries = self.properties(&fields, &keys)?;
        }
        let Some(pairs) = pairs else { return Ok(entries) };
        for (at, [name, value]) in pairs.iter().enumerate() {
            if self.is_full() {
                entries.push(more(pairs.len() - at));
                break;
            }
            entries.push(format!("{} => {}", self.value(name)?, self.value(value)?));
        }
        Ok(entries)
    }

    fn promise(&mut self, promise: &Object<'js>) -> Result<String> {
        let promise: rquickjs::Promise = promise.as_value().get()?;
        match promise.result::<Value>() {
            None => Ok("<pending>".to_owned()),
            Some(Err(_)) if promise.state() == PromiseState::Rejected => {
                Ok(format!("<rejected> {}", self.value(&promise.ctx().catch())?))
            }
            Some(value) => self.value(&value?),
        }
    }

    fn bytes(&mut self, buffer: &Object<'js>) -> Result<Vec<String>> {
        let constructor: Constructor = self.reflect.intrinsic("Uint8Array")?;
        let Ok(view) = constructor.construct::<_, Object>((buffer.clone(),)) else {
            buffer.ctx().catch();
            return Ok(vec!["(detached)".to_owned(), "byteLength: 0".to_owned()]);
        };
        let length: usize = self.reflect.call("typedLength", &view)?;
        let bytes =
            (0..length.min(BYTES)).map(|at| Ok(format!("{:02x}", view.get::<_, u8>(at as u32)?)));
        let mut bytes = bytes.collect::<Result<Vec<_>>>()?;
        if length > BYTES {
            bytes.push(format!("... {}", counted(length - BYTES, "more byte")));
        }
        Ok(vec![format!("[Uint8Contents]: <{}>", bytes.join(" ")), format!("byteLength: {length}")])
    }
}

/// The entries of a `URLSearchParams` in braces, unless Node would break the line.
pub fn pairs_on_a_line(pairs: &[[Value; 2]]) -> Option<String> {
    let quote = |string: &Value| {
        let units: Vec<_> = string.as_string()?.to_string().ok()?.encode_utf16().collect();
        Some(layout::quote(&units))
    };
    let mut line = String::new();
    for [name, value] in pairs {
        let comma = if line.is_empty() { "" } else { ", " };
        line = format!("{line}{comma}{} => {}", quote(name)?, quote(value)?);
        if line.encode_utf16().count() > PAIRS_WIDTH {
            return None;
        }
    }
    Some(if line.is_empty() { "{}".to_owned() } else { format!("{{ {line} }}") })
}

fn more(count: usize) -> String {
    format!("... {}", counted(count, "more item"))
}

fn index(key: &Value) -> Option<usize> {
    let key = key.as_string()?.to_string().ok()?;
    key.parse().ok().filter(|index: &usize| index.to_string() == key)
}

fn key_name(units: &[u16]) -> String {
    let name = String::from_utf16_lossy(units);
    let is_word = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_');
    match name.as_str() {
        "__proto__" => "['__proto__']".to_owned(),
        _ if is_word => name,
        _ => layout::quote(units),
    }
}
