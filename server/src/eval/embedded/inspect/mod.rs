//! Prints values as Node's `util.inspect` does, without running any of the program's code.

mod contents;
mod parts;
mod reflect;
mod shape;

use rquickjs::{Object, Result, Value};

pub use parts::parts;
pub use reflect::{Property, Reflect, text};
pub use shape::error as error_title;
use shape::{Contents, Shape};

use crate::values::layout;

#[derive(Clone, Copy)]
pub struct Style {
    /// How many levels below the value are opened.
    pub depth: usize,
    /// UTF-16 units shown of one string.
    string: usize,
    /// Roughly how many bytes are printed before the remaining entries are only counted.
    size: usize,
}

impl Style {
    /// A result or a stage's value, to be read at a glance.
    pub const VALUE: Self = Self { depth: 2, string: 1000, size: 2000 };
    /// The program's own output: Node's limits, and one that keeps our memory bounded.
    pub const CONSOLE: Self = Self { depth: 2, string: 10_000, size: 4 << 20 };

    pub fn with_depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }
}

pub struct Printed {
    pub text: String,
    /// The values and keys visited: a measure of cost that does not depend on the clock.
    pub work: usize,
}

pub fn inspect<'js>(reflect: &Reflect<'js>, value: &Value<'js>, style: Style) -> Result<Printed> {
    let mut printer = Printer {
        reflect,
        style,
        parents: Vec::new(),
        circular: Vec::new(),
        latest_depth: 0,
        size: 0,
        work: 0,
    };
    let mut text = printer.value(value)?;
    // Names and messages are not cut as they are printed, and may be of any length.
    if text.len() > style.size * 4 {
        text.truncate(text.floor_char_boundary(style.size));
        text.push('…');
    }
    Ok(Printed { text, work: printer.work })
}

struct Printer<'a, 'js> {
    reflect: &'a Reflect<'js>,
    style: Style,
    parents: Vec<Object<'js>>,
    circular: Vec<Object<'js>>,
    /// The depth of the object opened last: Node joins only the three innermost levels on a line.
    latest_depth: usize,
    size: usize,
    work: usize,
}

impl<'js> Printer<'_, 'js> {
    fn is_full(&self) -> bool {
        self.size > self.style.size
    }

    fn value(&mut self, value: &Value<'js>) -> Result<String> {
        self.work += 1;
        let before = self.size;
        let printed = match value.as_object() {
            None => self.primitive(value)?,
            Some(object) => match self.reflect.unwrap_proxies(object.clone()) {
                Some(object) => self.object(&object)?,
                None => "<Revoked Proxy>".to_owned(),
            },
        };
        self.size = before + printed.len() + 2;
        Ok(printed)
    }

    fn primitive(&self, value: &Value<'js>) -> Result<String> {
        if value.is_string() {
            let (units, rest) = self.reflect.prefix(value, self.style.string)?;
            let quoted = layout::string(&units, 2 * self.parents.len());
            return Ok(match rest {
                0 => quoted,
                _ => format!("{quoted}... {}", layout::counted(rest, "more character")),
            });
        }
        if let Some(symbol) = value.as_symbol() {
            return Ok(format!("Symbol({})", symbol.as_atom().to_js_string()?.to_string_lossy()?));
        }
        if value.as_float().is_some_and(|number| number == 0.0 && number.is_sign_negative()) {
            return Ok("-0".to_owned());
        }
        Ok(text(value)? + if value.is_big_int() { "n" } else { "" })
    }

    fn object(&mut self, object: &Object<'js>) -> Result<String> {
        if self.parents.contains(object) {
            if !self.circular.contains(object) {
                self.circular.push(object.clone());
            }
            return Ok(format!("[Circular *{}]", self.reference(object).unwrap_or_default()));
        }
        let Shape { label, name, contents } = Shape::of(self.reflect, object)?;
        let depth = self.parents.len();
        let label = match contents {
            Contents::Boxed(class) => {
                format!("[{class}: {}]", self.primitive(&self.reflect.call(class, object)?)?)
            }
            // Node's form for an error without frames, which would point into generated code.
            Contents::Error if depth > 0 => {
                format!("[{}]", label.replace('\n', &format!("\n{}", "  ".repeat(depth))))
            }
            _ => label,
        };
        let keys = self.keys(object, contents)?;
        let (open, close) = match contents {
            Contents::Items(_) => ('[', ']'),
            _ => ('{', '}'),
        };
        let mut head = if label.is_empty() { open.to_string() } else { format!("{label} {open}") };
        if keys.is_empty() {
            match contents {
                Contents::Atom | Contents::Error | Contents::Boxed(_) => return Ok(label),
                Contents::Plain | Contents::Items(0) => return Ok(format!("{head}{close}")),
                Contents::Map | Contents::Set if label.ends_with("(0)") => return Ok(head + "}"),
                _ => {}
            }
        }
        if depth > self.style.depth {
            return Ok(name);
        }

        self.parents.push(object.clone());
        self.latest_depth = depth;
        let mut entries = self.contents(object, contents)?;
        let is_cut = entries.last().is_some_and(|last| last.starts_with("... "));
        entries.extend(self.properties(object, &keys)?);
        self.parents.pop();

        let mut may_join = self.latest_depth < depth + 3;
        if matches!(contents, Contents::Items(_)) && entries.len() > 6 {
            let is_numeric = self.is_numeric(object, entries.len());
            if let Some(rows) = layout::rows(&entries, is_cut, is_numeric, 2 * depth) {
                (entries, may_join) = (rows, false);
            }
        }
        if let Some(number) = self.reference(object) {
            head = format!("<ref *{number}> {head}");
        }
        Ok(layout::bracket(&head, &entries, close, 2 * depth, may_join))
    }

    fn reference(&self, object: &Object<'js>) -> Option<usize> {
        self.circular.iter().position(|known| known == object).map(|at| at + 1)
    }
}
