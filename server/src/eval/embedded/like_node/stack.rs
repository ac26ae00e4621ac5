//! An error's `stack`, which in Node begins with its name and message.

use rquickjs::{Function, IntoJs, Object, Result, Value, function::This, object::Accessor};

use crate::eval::embedded::inspect::{Reflect, text};

pub fn install<'js>(reflect: &Reflect<'js>) -> Result<()> {
    let prototype = super::prototype(reflect.ctx(), "Error")?;
    let (reader, write) = (reflect.clone(), reflect.intrinsic::<Function>("setErrorStack")?);
    let get = move |this: This<Value<'js>>| titled(&reader, &this.0);
    let set = move |this: This<Value<'js>>, stack: Value<'js>| write.call::<_, ()>((this, stack));
    prototype.prop("stack", Accessor::new(get, set).configurable())
}

fn titled<'js>(reflect: &Reflect<'js>, error: &Value<'js>) -> Result<Value<'js>> {
    let stack: Value = reflect.call("errorStack", error)?;
    let frames = stack.is_string().then(|| text(&stack)).transpose()?;
    // Any other text is the program's own.
    let frames = frames.filter(|frames| frames.is_empty() || frames.starts_with("    at "));
    let (Some(frames), Some(error)) = (frames, error.as_object()) else { return Ok(stack) };
    // Node reads the name before a constructor can set one on the error itself.
    let class: Option<Object> = error.get_prototype().filter(|class| !class.is_proxy());
    let name = class.map_or(Ok(String::new()), |class| reflect.inherited_text(&class, "name"))?;
    let message = reflect.inherited_text(error, "message")?;
    let colon = if name.is_empty() || message.is_empty() { "" } else { ": " };
    let frames: String = frames.lines().flat_map(|frame| ["\n", frame]).collect();
    format!("{name}{colon}{message}{frames}").into_js(reflect.ctx())
}
