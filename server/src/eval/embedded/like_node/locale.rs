//! `localeCompare` and the methods named `toLocale…`, which ignore the locale in the engine.

use std::{env, rc::Rc};

use rquickjs::{Coerced, Function, IntoJs, Object, Result, Value, function::This};

use super::{
    Call,
    collation::{Collator, Sensitivity},
    prototype, replace,
    script::Script,
};
use crate::eval::embedded::{
    inspect::{Reflect, text},
    warnings::Warnings,
};

/// Languages that keep Unicode's default order and its mapping of case.
const PLAIN_LANGUAGES: [&str; 6] = ["de", "en", "fr", "it", "nl", "pt"];

pub fn install<'js>(reflect: &Reflect<'js>, warnings: &Rc<Warnings<'js>>) -> Result<()> {
    let ctx = reflect.ctx();
    let string = prototype(ctx, "String")?;
    let default = default_locale();
    let strings = Rc::new(Strings {
        normalize: string.get("normalize")?,
        is_plain_by_default: is_plain(&default),
        warnings: warnings.clone(),
    });
    let this = strings.clone();
    replace(&string, "localeCompare", move |call| this.compare(call))?;
    for name in ["toLocaleLowerCase", "toLocaleUpperCase"] {
        let this = strings.clone();
        replace(&string, name, move |call| {
            if !this.is_plain(&call.argument(0))? {
                this.warnings.differs(name, "Node may change case differently in this locale.")?;
            }
            call.pass_on()
        })?;
    }

    let formats = Script::new(include_str!("formats.js"), ctx, warnings)?;
    let date = prototype(ctx, "Date")?;
    formats.provide("defaultLocale", default)?;
    formats.provide("numberOf", reflect.intrinsic::<Function>("Number")?)?;
    formats.provide("bigIntOf", reflect.intrinsic::<Function>("BigInt")?)?;
    formats.provide("dayText", date.get::<_, Function>("toDateString")?)?;
    for name in ["getHours", "getMinutes", "getSeconds"] {
        formats.provide(name, date.get::<_, Function>(name)?)?;
    }
    for name in ["toLocaleString", "toLocaleDateString", "toLocaleTimeString"] {
        formats.replace(&date, name, name)?;
    }
    let typed_array = prototype(ctx, "Uint8Array")?.get_prototype();
    let owners = [("Number", "number"), ("BigInt", "bigInt"), ("Array", "list")];
    for (class, export) in owners {
        formats.replace(&prototype(ctx, class)?, "toLocaleString", export)?;
    }
    typed_array.map_or(Ok(()), |owner| formats.replace(&owner, "toLocaleString", "list"))
}

/// The tag of the locale that Node takes from the environment; empty where it asks the system.
fn default_locale() -> String {
    if !cfg!(unix) {
        return String::new();
    }
    let setting = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(env::var_os);
    let setting = setting.map_or("C".into(), |it| it.to_string_lossy().into_owned());
    match setting.split('.').next().unwrap_or_default() {
        "C" | "POSIX" => "en-US".to_owned(),
        name => name.replace('_', "-"),
    }
}

fn is_plain(tag: &str) -> bool {
    let (language, region) = tag.split_once('-').unwrap_or((tag, "US"));
    let is_region = region.len() == 2 && region.bytes().all(|it| it.is_ascii_uppercase());
    // Canadian French compares accents from the end of the word.
    PLAIN_LANGUAGES.contains(&language) && is_region && tag != "fr-CA"
}

struct Strings<'js> {
    normalize: Function<'js>,
    is_plain_by_default: bool,
    warnings: Rc<Warnings<'js>>,
}

impl<'js> Strings<'js> {
    fn is_plain(&self, locales: &Value<'js>) -> Result<bool> {
        let first = match locales.as_array() {
            Some(list) => list.get(0)?,
            None => locales.clone(),
        };
        Ok(match first.is_undefined() {
            true => self.is_plain_by_default,
            false => first.is_string() && is_plain(&text(&first)?),
        })
    }

    fn compare(&self, call: Call<'js>) -> Result<Value<'js>> {
        if call.this.is_undefined() || call.this.is_null() {
            return call.pass_on();
        }
        let (left, right) = (self.decomposed(&call.this)?, self.decomposed(&call.argument(0))?);
        let options = call.argument(2);
        let collator = match options.as_object() {
            Some(options) => collator(options)?,
            None => (!options.is_null()).then(Collator::default),
        };
        let (order, is_certain) = collator.unwrap_or_default().compare(&left, &right);
        let doubt = if !self.is_plain(&call.argument(1))? {
            Some("in this locale")
        } else if collator.is_none() {
            Some("with these options")
        } else {
            (!is_certain).then_some("with these characters")
        };
        if let Some(doubt) = doubt {
            let reason = format!("`localeCompare` may give another order than Node's {doubt}.");
            self.warnings.differs("localeCompare", &reason)?;
        }
        (order as i32).into_js(call.this.ctx())
    }

    fn decomposed(&self, value: &Value<'js>) -> Result<String> {
        let text = text(value)?;
        if text.is_ascii() {
            return Ok(text);
        }
        self.normalize.call((This(text), "NFD"))
    }
}

/// `None` for options that only Node can follow.
fn collator(options: &Object) -> Result<Option<Collator>> {
    for name in ["usage", "localeMatcher", "collation", "caseFirst", "ignorePunctuation"] {
        if !options.get::<_, Value>(name)?.is_undefined() {
            return Ok(None);
        }
    }
    let is_numeric = options.get::<_, Coerced<bool>>("numeric")?.0;
    let sensitivity: Value = options.get("sensitivity")?;
    let sensitivity = match text(&sensitivity)?.as_str() {
        _ if sensitivity.is_undefined() => Sensitivity::Variant,
        "base" => Sensitivity::Base,
        "accent" => Sensitivity::Accent,
        "case" => Sensitivity::Case,
        "variant" => Sensitivity::Variant,
        _ => return Ok(None),
    };
    Ok(Some(Collator { is_numeric, sensitivity }))
}
