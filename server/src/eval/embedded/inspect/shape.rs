//! How each kind of object introduces itself, before its contents.

use rquickjs::{Object, Result, Value};

use super::{
    contents::pairs_on_a_line,
    reflect::{Reflect, View, text},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    /// Only properties.
    Plain,
    /// A function, date or the like: complete without braces.
    Atom,
    Error,
    Boxed(&'static str),
    Items(usize),
    Map,
    Set,
    Promise,
    Bytes,
    /// The private state of a web class.
    View,
    Unknown,
}

pub struct Shape {
    /// What precedes the bracket; empty for a plain object or array.
    pub label: String,
    /// What stands for the object where it is nested too deep.
    pub name: String,
    pub contents: Contents,
}

impl Shape {
    pub fn of<'js>(reflect: &Reflect<'js>, object: &Object<'js>) -> Result<Self> {
        let class = reflect.class(object)?;
        let constructor = reflect.constructor_name(object)?;
        if class == "Object"
            && let Some(view) = reflect.view(object)?
        {
            return Ok(Self::of_view(&view, constructor));
        }
        let tag = tag(reflect, object)?;
        let titled = |size: Option<usize>| {
            let size = size.map_or(String::new(), |size| format!("({size})"));
            let title = match &constructor {
                Some(name) => format!("{name}{size}"),
                None if tag == "Module" => return "[Module: null prototype]".to_owned(),
                None => format!("[{class}{size}: null prototype]"),
            };
            let is_tagged = !tag.is_empty() && Some(&tag) != constructor.as_ref();
            if is_tagged { format!("{title} [{tag}]") } else { title }
        };
        let title = titled(None);
        let if_derived =
            |text: String| if title == class { text } else { format!("{title} {text}") };
        let length = || -> Result<usize> {
            let length = reflect.own_data(object, "length")?;
            Ok(length.and_then(|length| length.as_number()).unwrap_or(0.0) as usize)
        };
        let boxed = ["Number", "String", "Boolean", "Symbol", "BigInt"];
        let (label, contents) = match class.as_str() {
            _ if object.is_function() => (function(reflect, object, &title)?, Contents::Atom),
            _ if object.is_error() => (error(reflect, object)?, Contents::Error),
            "DOMException" => (error(reflect, object)?, Contents::Error),
            "Array" if title == class => (String::new(), Contents::Items(length()?)),
            "Array" => (titled(Some(length()?)), Contents::Items(length()?)),
            "Arguments" => ("[Arguments]".to_owned(), Contents::Plain),
            typed if typed.ends_with("Array") => {
                let length = reflect.call("typedLength", object)?;
                (titled(Some(length)), Contents::Items(length))
            }
            "Map" => (titled(Some(reflect.call("mapSize", object)?)), Contents::Map),
            "Set" => (titled(Some(reflect.call("setSize", object)?)), Contents::Set),
            "Date" => (if_derived(date(reflect, object)?), Contents::Atom),
            "RegExp" => (if_derived(regexp(reflect, object)?), Contents::Atom),
            "Promise" => (title.clone(), Contents::Promise),
            "ArrayBuffer" | "SharedArrayBuffer" => (title.clone(), Contents::Bytes),
            "WeakMap" | "WeakSet" => (title.clone(), Contents::Unknown),
            _ if title == "Object" => (String::new(), Contents::Plain),
            // Generators and built-in iterators, which Node does not count as of class `Iterator`.
            _ if constructor.as_deref() == Some("Iterator") && class != "Object" => {
                (format!("Object [{tag}]"), Contents::Plain)
            }
            other => match boxed.into_iter().find(|&name| name == other) {
                Some(name) => (String::new(), Contents::Boxed(name)),
                None => (title.clone(), Contents::Plain),
            },
        };
        let name = if constructor.is_some() { format!("[{title}]") } else { title };
        Ok(Self { label, name, contents })
    }

    /// Node has an inspector for each of these classes, and each has its own ways.
    fn of_view(view: &View, constructor: Option<String>) -> Self {
        let title = constructor.unwrap_or_else(|| view.class.clone());
        let name = match view.class.as_str() {
            "URL" => format!("{title} {{}}"),
            "URLSearchParams" => "[Object]".to_owned(),
            _ => format!("[{title}]"),
        };
        let (label, contents) = match view.pairs.as_deref().and_then(pairs_on_a_line) {
            Some(line) => (format!("{title} {line}"), Contents::Atom),
            _ if view.class == "TextEncoder" => (String::new(), Contents::View),
            _ => (title, Contents::View),
        };
        Self { label, name, contents }
    }
}

/// Empty also for a tag that will be listed among the properties.
fn tag<'js>(reflect: &Reflect<'js>, object: &Object<'js>) -> Result<String> {
    let key: Value = reflect.intrinsic("toStringTag")?;
    let is_listed = reflect.own(object, &key)?.is_some()
        && reflect.keys(object).flatten().any(|listed| listed == key);
    if is_listed { Ok(String::new()) } else { reflect.inherited_text(object, key) }
}

fn function<'js>(reflect: &Reflect<'js>, function: &Object<'js>, kind: &str) -> Result<String> {
    let name = reflect.inherited_text(function, "name")?;
    // A method named `class…` has no `prototype`. Asking a native function for its source reads
    // its `name`, so that must be no getter.
    let is_class = reflect.own_data(function, "prototype")?.is_some()
        && reflect.own_data(function, "name")?.is_some_and(|name| name.is_string())
        && text(&reflect.call("functionSource", function)?)?.starts_with("class");
    if !is_class {
        return Ok(match name.as_str() {
            "" => format!("[{kind} (anonymous)]"),
            name => format!("[{kind}: {name}]"),
        });
    }
    let name = if name.is_empty() { "(anonymous)" } else { &name };
    let parent = reflect.chain(function).nth(1);
    let parent = parent.map(|parent| reflect.inherited_text(&parent, "name")).transpose()?;
    Ok(match parent.filter(|parent| !parent.is_empty()) {
        Some(parent) => format!("[class {name} extends {parent}]"),
        None => format!("[class {name}]"),
    })
}

/// The first line of Node's stack: the error's name and message.
pub fn error<'js>(reflect: &Reflect<'js>, error: &Object<'js>) -> Result<String> {
    if !error.is_error() && reflect.is_error(error) {
        let [name, message] = ["domName", "domMessage"].map(|it| text(&reflect.call(it, error)?));
        return Ok(format!("DOMException [{}]: {}", name?, message?));
    }
    let mut name = reflect.inherited_text(error, "name")?;
    let class = reflect.constructor_name(error)?.unwrap_or_default();
    if name.is_empty() || class.contains(&name) {
        name = class;
    } else if name == "Error" && !class.is_empty() {
        name = format!("{class} [Error]");
    }
    Ok(match reflect.inherited_text(error, "message")?.as_str() {
        "" => name,
        message => format!("{name}: {message}"),
    })
}

fn date<'js>(reflect: &Reflect<'js>, date: &Object<'js>) -> Result<String> {
    if reflect.call::<f64>("time", date)?.is_nan() {
        return Ok("Invalid Date".to_owned());
    }
    reflect.call("isoDate", date)
}

fn regexp<'js>(reflect: &Reflect<'js>, regexp: &Object<'js>) -> Result<String> {
    let mut literal = format!("/{}/", text(&reflect.call("source", regexp)?)?);
    for flag in ["d", "g", "i", "m", "s", "u", "v", "y"] {
        if reflect.call(flag, regexp)? {
            literal.push_str(flag);
        }
    }
    Ok(literal)
}
