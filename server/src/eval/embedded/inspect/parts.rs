//! Copies a value level by level, so that one large entry does not crowd out its neighbours.

use std::collections::VecDeque;

use rquickjs::{Object, Result, Value};

use super::{
    Property, Reflect, Style, inspect,
    shape::{Contents, Shape},
};
use crate::values::{Kind, LONGEST_STRING, MOST_DEPTH, MOST_ENTRIES, MOST_PARTS, Part};

/// An entry or a key, before it is copied.
enum Entry<'js> {
    Value(Value<'js>),
    Told(&'static str),
}

/// Where a part stands, and the objects around it.
#[derive(Clone, Default)]
struct Way<'js> {
    indices: Vec<usize>,
    parents: Vec<Object<'js>>,
}

/// With the number of parts.
pub fn parts<'js>(reflect: &Reflect<'js>, value: &Value<'js>) -> Result<(Part, usize)> {
    let (mut root, entries) = outline(reflect, value, &[])?;
    let mut waiting = VecDeque::from_iter(entries.map(|it| (Way::default(), it)));
    let mut count = 1;
    while let Some((mut way, (object, entries))) = waiting.pop_front() {
        if count + entries.len() > MOST_PARTS || way.parents.len() >= MOST_DEPTH {
            break;
        }
        count += entries.len();
        way.parents.push(object);
        let owner = way.indices.iter().fold(&mut root, |part, &index| &mut part.inside[index]);
        for (index, entry) in entries.into_iter().enumerate() {
            let (part, inner) = match entry {
                Entry::Value(value) => outline(reflect, &value, &way.parents)?,
                Entry::Told(text) => (Part::leaf(Kind::Atom, text), None),
            };
            owner.inside.push(part);
            let way = || Way { indices: [&way.indices[..], &[index]].concat(), ..way.clone() };
            waiting.extend(inner.map(|it| (way(), it)));
        }
    }
    Ok((root, count))
}

type Unopened<'js> = (Object<'js>, Vec<Entry<'js>>);

fn outline<'js>(
    reflect: &Reflect<'js>,
    value: &Value<'js>,
    parents: &[Object<'js>],
) -> Result<(Part, Option<Unopened<'js>>)> {
    let printed = |kind| Ok((Part::leaf(kind, inspect(reflect, value, Style::VALUE)?.text), None));
    if value.is_string() {
        let (units, count) = reflect.prefix(value, LONGEST_STRING)?;
        return Ok((
            Part { count, ..Part::leaf(Kind::String, String::from_utf16_lossy(&units)) },
            None,
        ));
    }
    let Some(object) = value.as_object().and_then(|it| reflect.unwrap_proxies(it.clone())) else {
        let is_literal =
            value.is_null() || value.is_bool() || value.as_number().is_some_and(f64::is_finite);
        return printed(if is_literal { Kind::Literal } else { Kind::Atom });
    };
    if parents.contains(&object) {
        return Ok((Part::leaf(Kind::Atom, "[Circular]"), None));
    }
    let Shape { label, contents, .. } = Shape::of(reflect, &object)?;
    let class = label.split('(').next().unwrap_or_default();
    let (kind, count, entries) = match contents {
        Contents::Items(length) => {
            let items = (0..length.min(MOST_ENTRIES)).map(|at| reflect.own(&object, at).map(entry));
            (Kind::List, length, items.collect::<Result<_>>()?)
        }
        Contents::Map | Contents::Set => {
            let is_map = contents == Contents::Map;
            let (size, pairs) = reflect.entries(&object, is_map, MOST_ENTRIES)?;
            let entries =
                pairs.into_iter().flat_map(|it| it.into_iter().take(1 + usize::from(is_map)));
            (if is_map { Kind::Map } else { Kind::Set }, size, entries.map(Entry::Value).collect())
        }
        Contents::Plain => {
            let keys: Vec<_> = reflect.keys(&object).collect::<Result<_>>()?;
            let mut entries = Vec::new();
            for key in keys.iter().take(MOST_ENTRIES) {
                entries
                    .extend([Entry::Value(key.clone()), entry(reflect.own(&object, key.clone())?)]);
            }
            (Kind::Object, keys.len(), entries)
        }
        Contents::Atom if reflect.class(&object)? == "Date" => return printed(Kind::Date),
        _ => return printed(Kind::Atom),
    };
    Ok((Part { count, ..Part::leaf(kind, class) }, (count > 0).then_some((object, entries))))
}

fn entry(property: Option<Property>) -> Entry {
    match property {
        Some(Property::Data(value)) => Entry::Value(value),
        Some(Property::Accessor { get: true, set: true }) => Entry::Told("[Getter/Setter]"),
        Some(Property::Accessor { get: true, .. }) => Entry::Told("[Getter]"),
        Some(Property::Accessor { .. }) => Entry::Told("[Setter]"),
        None => Entry::Told("<empty>"),
    }
}
