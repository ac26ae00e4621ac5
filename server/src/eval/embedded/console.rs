//! The `console` global.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    rc::Rc,
    time::Instant,
};

use rquickjs::{Coerced, Function, Object, Result, Value, function::Rest, object::Property};

use super::{
    format::{format, show},
    inspect::{Reflect, Style, text},
    table::table,
};
use crate::eval::{Stream, output::Output};

/// What `console.dir` makes of a depth without limit; printing recurses.
const DEEPEST: usize = 64;

type Method<'js> = fn(&Console<'js>, &[Value<'js>]) -> Result<()>;

struct Console<'js> {
    reflect: Reflect<'js>,
    output: RefCell<Output>,
    groups: Cell<usize>,
    counts: RefCell<HashMap<String, u64>>,
    clocks: RefCell<HashMap<String, Instant>>,
}

pub fn install<'js>(reflect: &Reflect<'js>, output: Output) -> Result<()> {
    let ctx = reflect.ctx();
    let console = Rc::new(Console {
        reflect: reflect.clone(),
        output: RefCell::new(output),
        groups: Cell::new(0),
        counts: RefCell::default(),
        clocks: RefCell::default(),
    });
    let methods: [(&[&str], Method<'js>); 14] = [
        (&["log", "info", "debug"], |console, values| console.print(Stream::Out, "", values)),
        (&["warn", "error"], |console, values| console.print(Stream::Err, "", values)),
        (&["trace"], |console, values| console.print(Stream::Err, "Trace", values)),
        (&["assert"], Console::assert),
        (&["dir"], Console::dir),
        (&["table"], Console::table),
        (&["group", "groupCollapsed"], Console::group),
        (&["groupEnd"], Console::group_end),
        (&["count"], Console::count),
        (&["countReset"], Console::count_reset),
        (&["time"], Console::time),
        (&["timeLog"], Console::time_log),
        (&["timeEnd"], Console::time_end),
        // As in Node when the output is no terminal.
        (&["clear"], |_, _| Ok(())),
    ];
    let object = Object::new(ctx.clone())?;
    for (names, method) in methods {
        for name in names {
            let console = console.clone();
            let call = move |values: Rest<Value<'js>>| {
                let is_cut = console.output.borrow().room().is_none();
                if is_cut { Ok(()) } else { method(&console, &values) }
            };
            object.set(*name, Function::new(ctx.clone(), call)?.with_name(name)?)?;
        }
    }
    ctx.globals().prop("console", Property::from(object).writable().configurable())
}

impl<'js> Console<'js> {
    fn format(&self, values: &[Value<'js>]) -> Result<String> {
        let room = self.output.borrow().room().unwrap_or(0);
        format(&self.reflect, values, room)
    }

    fn print(&self, stream: Stream, title: &str, values: &[Value<'js>]) -> Result<()> {
        let line = match self.format(values)? {
            line if title.is_empty() => line,
            _ if values.is_empty() => title.to_owned(),
            line => format!("{title}: {line}"),
        };
        self.write(stream, line)
    }

    fn write(&self, stream: Stream, mut line: String) -> Result<()> {
        if self.groups.get() > 0 {
            let margin = "  ".repeat(self.groups.get().min(DEEPEST));
            line = format!("{margin}{}", line.replace('\n', &format!("\n{margin}")));
        }
        self.output.borrow_mut().write(stream, line);
        Ok(())
    }

    fn assert(&self, values: &[Value<'js>]) -> Result<()> {
        match values.first() {
            Some(condition) if condition.get::<Coerced<bool>>()?.0 => Ok(()),
            _ => self.print(Stream::Err, "Assertion failed", values.get(1..).unwrap_or_default()),
        }
    }

    fn dir(&self, values: &[Value<'js>]) -> Result<()> {
        let Some(value) = values.first() else {
            return self.write(Stream::Out, "undefined".into());
        };
        let depth = values.get(1).and_then(Value::as_object).map(|it| it.get::<_, Value>("depth"));
        let depth = match depth.transpose()?.filter(|depth| !depth.is_undefined()) {
            Some(depth) => depth.as_number().map_or(DEEPEST, |depth| DEEPEST.min(depth as usize)),
            None => Style::CONSOLE.depth,
        };
        self.write(Stream::Out, show(&self.reflect, value, depth)?)
    }

    fn table(&self, values: &[Value<'js>]) -> Result<()> {
        let drawn = values.first().map(|data| table(&self.reflect, data, values.get(1)));
        match drawn.transpose()?.flatten() {
            Some(drawn) => self.write(Stream::Out, drawn),
            None => self.print(Stream::Out, "", &values[..values.len().min(1)]),
        }
    }

    fn group(&self, values: &[Value<'js>]) -> Result<()> {
        if !values.is_empty() {
            self.print(Stream::Out, "", values)?;
        }
        self.groups.set(self.groups.get() + 1);
        Ok(())
    }

    fn group_end(&self, _: &[Value<'js>]) -> Result<()> {
        self.groups.set(self.groups.get().saturating_sub(1));
        Ok(())
    }

    fn count(&self, values: &[Value<'js>]) -> Result<()> {
        let label = label(values)?;
        let mut counts = self.counts.borrow_mut();
        let count = counts.entry(label.clone()).and_modify(|count| *count += 1).or_insert(1);
        self.write(Stream::Out, format!("{label}: {count}"))
    }

    fn count_reset(&self, values: &[Value<'js>]) -> Result<()> {
        let label = label(values)?;
        self.counts.borrow_mut().remove(&label);
        Ok(())
    }

    fn time(&self, values: &[Value<'js>]) -> Result<()> {
        // Labels live outside the engine's limit on memory, and starting a clock prints nothing.
        const MOST_CLOCKS: usize = 10_000;
        let label = label(values)?;
        let mut clocks = self.clocks.borrow_mut();
        if clocks.len() < MOST_CLOCKS {
            clocks.entry(label).or_insert_with(Instant::now);
        }
        Ok(())
    }

    fn time_log(&self, values: &[Value<'js>]) -> Result<()> {
        let label = label(values)?;
        let Some(started) = self.clocks.borrow().get(&label).copied() else {
            return self.write(Stream::Err, format!("Warning: No such label '{label}'"));
        };
        let mut line = format!("{label}: {:.3}ms", started.elapsed().as_secs_f64() * 1000.0);
        if values.len() > 1 {
            line = format!("{line} {}", self.format(&values[1..])?);
        }
        self.write(Stream::Out, line)
    }

    fn time_end(&self, values: &[Value<'js>]) -> Result<()> {
        self.time_log(&values[..values.len().min(1)])?;
        let label = label(values)?;
        self.clocks.borrow_mut().remove(&label);
        Ok(())
    }
}

fn label(values: &[Value]) -> Result<String> {
    const LONGEST: usize = 1000;
    match values.first().filter(|label| !label.is_undefined()) {
        Some(label) => Ok(text(label)?.chars().take(LONGEST).collect()),
        None => Ok("default".to_owned()),
    }
}
