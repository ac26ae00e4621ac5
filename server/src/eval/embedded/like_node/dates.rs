//! Local times. The engine takes a local time for an instant when it looks up the offset, and so is
//! wrong for hours around each change. Here its methods for UTC do the calendar's arithmetic.

use std::rc::Rc;

use rquickjs::{
    Coerced, Ctx, Exception, Function, IntoJs, Object, Result, Value,
    atom::PredefinedAtom,
    function::{Rest, This},
    object::Property,
};

use super::{Call, replace, script::Script, zone};
use crate::eval::embedded::{inspect::Reflect, warnings::Warnings};

/// The last instant that a date can hold.
const LATEST: f64 = 8.64e15;
const FIELDS: [&str; 7] =
    ["FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"];
const NO_ZONE_NAME: &str = "Node adds the name of the time zone to a date's text.";
const NO_RULES: &str = "On this system the embedded runtime uses today's offset for every date.";

struct Dates<'js> {
    reflect: Reflect<'js>,
    warnings: Rc<Warnings<'js>>,
    parser: Rc<Script<'js>>,
    class: Function<'js>,
    construct: Function<'js>,
    from_fields: Function<'js>,
    get_time: Function<'js>,
    set_time: Function<'js>,
    to_text: Function<'js>,
}

pub fn install<'js>(reflect: &Reflect<'js>, warnings: &Rc<Warnings<'js>>) -> Result<()> {
    let ctx = reflect.ctx();
    let class: Function = ctx.globals().get("Date")?;
    let prototype: Object = class.get("prototype")?;
    let parser = Script::new(include_str!("parse_date.js"), ctx, warnings)?;
    parser.provide("parse", class.get::<_, Function>("parse")?)?;
    let dates = Rc::new(Dates {
        reflect: reflect.clone(),
        warnings: warnings.clone(),
        parser,
        construct: ctx.globals().get::<_, Object>("Reflect")?.get("construct")?,
        from_fields: class.get("UTC")?,
        get_time: prototype.get("getTime")?,
        set_time: prototype.get("setTime")?,
        to_text: prototype.get("toUTCString")?,
        class,
    });
    dates.replace_class(&prototype)?;

    for field in FIELDS.into_iter().chain(["Day"]) {
        let get: Function = prototype.get(format!("getUTC{field}"))?;
        dates.mend(&prototype, &format!("get{field}"), move |dates, call| {
            match dates.on_the_clock(&call.this)? {
                Some(local) => get.call((This(local),)),
                None => call.pass_on(),
            }
        })?;
    }
    for field in FIELDS {
        let set: Function = prototype.get(format!("setUTC{field}"))?;
        dates.mend(&prototype, &format!("set{field}"), move |dates, call| dates.set(&set, call))?;
    }
    let set: Function = prototype.get("setUTCFullYear")?;
    dates.mend(&prototype, "setYear", move |dates, call| {
        let year = call.argument(0).get::<Coerced<f64>>()?.0.trunc();
        let year = if (0.0..100.0).contains(&year) { year + 1900.0 } else { year };
        dates.set(&set, Call { arguments: vec![year.into_js(dates.ctx())?], ..call })
    })?;
    for name in ["toString", "toDateString", "toTimeString"] {
        dates.mend(&prototype, name, move |dates, call| match dates.text(&call.this, name)? {
            Some(text) => text.into_js(dates.ctx()),
            None => call.pass_on(),
        })?;
    }
    Ok(())
}

impl<'js> Dates<'js> {
    fn ctx(&self) -> &Ctx<'js> {
        self.reflect.ctx()
    }

    fn mend(
        self: &Rc<Self>,
        owner: &Object<'js>,
        name: &str,
        body: impl Fn(&Self, Call<'js>) -> Result<Value<'js>> + 'js,
    ) -> Result<()> {
        let (dates, subject) = (self.clone(), name.to_owned());
        replace(owner, name, move |call| {
            if zone::IS_KNOWN {
                return body(&dates, call);
            }
            dates.warnings.differs(&subject, NO_RULES)?;
            call.pass_on()
        })
    }

    fn replace_class(self: &Rc<Self>, prototype: &Object<'js>) -> Result<()> {
        let dates = self.clone();
        let construct = move |target: This<Value<'js>>, arguments: Rest<Value<'js>>| {
            dates.construct(target.0, arguments.0)
        };
        let class = Function::new(self.ctx().clone(), construct)?.with_constructor(true);
        let class = class.with_length(7)?.with_name("Date")?;
        let hidden = |value: Function<'js>| Property::from(value).writable().configurable();
        class.prop("prototype", Property::from(prototype.clone()))?;
        for name in ["now", "parse", "UTC"] {
            class.prop(name, hidden(self.class.get(name)?))?;
        }
        self.mend(&class, "parse", |dates, call| {
            dates.parse(call.argument(0), "parse")?.into_js(dates.ctx())
        })?;
        prototype.prop("constructor", hidden(class.clone()))?;
        self.ctx().globals().prop("Date", hidden(class))
    }

    /// With `new`, the engine passes `new.target` as the receiver.
    fn construct(&self, target: Value<'js>, mut arguments: Vec<Value<'js>>) -> Result<Value<'js>> {
        if !target.is_constructor() {
            let now = self.construct.call((self.class.clone(), Vec::<f64>::new()))?;
            return self.text(&now, "Date")?.into_js(self.ctx());
        }
        if let [only] = &mut arguments[..] {
            *only = self.date_or_primitive(only.clone())?;
        }
        let time = match &arguments[..] {
            [] => None,
            [only] if !only.is_string() => None,
            _ if !zone::IS_KNOWN => self.warnings.differs("Date", NO_RULES).map(|()| None)?,
            [text] => Some(self.parse(text.clone(), "Date")?),
            _ => Some(instant(self.from_fields.call((Rest(arguments.clone()),))?)),
        };
        if let Some(time) = time {
            arguments = vec![time.into_js(self.ctx())?];
        }
        self.construct.call((self.class.clone(), arguments, target))
    }

    fn date_or_primitive(&self, value: Value<'js>) -> Result<Value<'js>> {
        let Some(object) = value.as_object() else { return Ok(value) };
        if !object.is_proxy() && self.reflect.class(object)? == "Date" {
            return Ok(value);
        }
        let exotic: Option<Function> = object.get(PredefinedAtom::SymbolToPrimitive)?;
        let ordinary = |name| match object.get::<_, Value>(name)?.into_function() {
            Some(convert) => convert.call((This(value.clone()),)),
            None => Ok(value.clone()),
        };
        let primitive: Value = match exotic {
            Some(convert) => convert.call((This(value.clone()), "default"))?,
            None => match ordinary("valueOf")? {
                object if object.is_object() => ordinary("toString")?,
                primitive => primitive,
            },
        };
        match primitive.is_object() {
            true => {
                Err(Exception::throw_type(self.ctx(), "Cannot convert object to primitive value"))
            }
            false => Ok(primitive),
        }
    }

    fn parse(&self, text: Value<'js>, caller: &str) -> Result<f64> {
        let parsed: Object = self.parser.export("parse")?.call((text, caller))?;
        let time = parsed.get("time")?;
        Ok(if parsed.get("isLocal")? { instant(time) } else { clipped(time) })
    }

    /// A date whose fields in UTC are the local ones of `date`, unless no date can hold them.
    fn on_the_clock(&self, date: &Value<'js>) -> Result<Option<Value<'js>>> {
        let time: f64 = self.get_time.call((This(date.clone()),))?;
        let local = if time.is_nan() { time } else { time + zone::offset(time) };
        if local.abs() > LATEST {
            return Ok(None);
        }
        self.construct.call((self.class.clone(), vec![local])).map(Some)
    }

    fn set(&self, set_in_utc: &Function<'js>, call: Call<'js>) -> Result<Value<'js>> {
        let Some(local) = self.on_the_clock(&call.this)? else { return call.pass_on() };
        let local = set_in_utc.call((This(local), Rest(call.arguments)))?;
        self.set_time.call((This(call.this), instant(local)))
    }

    /// What the method called `name` returns; `None` for an invalid date.
    fn text(&self, date: &Value<'js>, name: &str) -> Result<Option<String>> {
        let Some(local) = self.on_the_clock(date)? else { return Ok(None) };
        let text: String = self.to_text.call((This(local),))?;
        let words: Vec<_> = text.split([',', ' ']).collect();
        let [weekday, _, day, month, year, clock, _] = words[..] else { return Ok(None) };
        let day = format!("{weekday} {month} {day} {year}");
        if name == "toDateString" {
            return Ok(Some(day));
        }
        let time = self.get_time.call((This(date.clone()),))?;
        let minutes = (zone::offset(time) / 60_000.0) as i32;
        let (sign, minutes) = (if minutes < 0 { '-' } else { '+' }, minutes.abs());
        let mut clock = format!("{clock} GMT{sign}{:02}{:02}", minutes / 60, minutes % 60);
        match zone::is_utc(time) {
            true => clock.push_str(" (Coordinated Universal Time)"),
            false => self.warnings.differs(name, NO_ZONE_NAME)?,
        }
        Ok(Some(if name == "toTimeString" { clock } else { format!("{day} {clock}") }))
    }
}

fn instant(local: f64) -> f64 {
    if local.is_nan() { local } else { clipped(zone::instant(local)) }
}

fn clipped(time: f64) -> f64 {
    if time.abs() <= LATEST { time } else { f64::NAN }
}
