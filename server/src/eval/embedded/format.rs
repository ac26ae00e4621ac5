//! The text of one `console.log` call: Node's `util.format`.

use rquickjs::{Function, Result, Value};

use super::inspect::{Reflect, Style, inspect, text};

/// May stop early once the text is longer than `room` bytes.
pub fn format<'js>(reflect: &Reflect<'js>, values: &[Value<'js>], room: usize) -> Result<String> {
    let plain = |value: &Value<'js>| match value.is_string() {
        true => Ok(String::from_utf16_lossy(&reflect.prefix(value, room.saturating_add(1))?.0)),
        false => show(reflect, value, Style::CONSOLE.depth),
    };
    let Some((first, rest)) = values.split_first() else { return Ok(String::new()) };
    let mut line = plain(first)?;
    let mut rest = rest.iter();
    if first.is_string() && values.len() > 1 {
        let template = std::mem::take(&mut line);
        let mut characters = template.chars().peekable();
        while let Some(character) = characters.next().filter(|_| line.len() <= room) {
            let is_specifier = |next: &char| "sdifjoOc".contains(*next) && rest.len() > 0;
            if character != '%' || characters.next_if_eq(&'%').is_some() {
                line.push(character);
            } else if let Some(specifier) = characters.next_if(is_specifier)
                && let Some(value) = rest.next()
            {
                line += &match specifier {
                    's' if !value.is_object() => plain(value)?,
                    _ => substitute(reflect, specifier, value)?,
                };
            } else {
                line.push('%');
            }
        }
    }
    for value in rest {
        if line.len() > room {
            break;
        }
        line.push(' ');
        line += &plain(value)?;
    }
    Ok(line)
}

pub fn show<'js>(reflect: &Reflect<'js>, value: &Value<'js>, depth: usize) -> Result<String> {
    Ok(inspect(reflect, value, Style::CONSOLE.with_depth(depth))?.text)
}

/// Unlike printing, these conversions may call the program's `toString`, `valueOf` or `toJSON`,
/// since the program asked for them.
fn substitute<'js>(reflect: &Reflect<'js>, specifier: char, value: &Value<'js>) -> Result<String> {
    let convert = |conversion: &str| {
        show(reflect, &reflect.intrinsic::<Function>(conversion)?.call((value.clone(),))?, 0)
    };
    match specifier {
        's' if value.is_function() || has_own_wording(reflect, value)? => text(value),
        's' => show(reflect, value, 0),
        'd' | 'i' if value.is_big_int() => show(reflect, value, 0),
        'd' | 'i' | 'f' if value.is_symbol() => Ok("NaN".to_owned()),
        'd' => convert("toNumber"),
        'i' => convert("parseInt"),
        'f' => convert("parseFloat"),
        'j' => match reflect.ctx().json_stringify(value.clone())? {
            Some(json) => text(&json),
            None => Ok("undefined".to_owned()),
        },
        'o' => show(reflect, value, 4),
        'O' => show(reflect, value, Style::CONSOLE.depth),
        // `%c` takes CSS, which only a browser shows.
        _ => Ok(String::new()),
    }
}

/// Whether the object's `toString` is one that the program wrote.
fn has_own_wording<'js>(reflect: &Reflect<'js>, value: &Value<'js>) -> Result<bool> {
    let Some(object) = value.as_object().filter(|object| !object.is_proxy()) else {
        return Ok(false);
    };
    match reflect.inherited(object, "toString")?.filter(Value::is_function) {
        Some(method) => {
            Ok(!text(&reflect.call("functionSource", &method)?)?.contains("[native code]"))
        }
        None => Ok(false),
    }
}
