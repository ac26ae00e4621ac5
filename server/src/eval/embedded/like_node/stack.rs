//! An error's `stack`, which in Node begins with its name and message.

use rquickjs::{
    IntoJs, Object, Result, Value,
    function::This,
    object::{Accessor, Property},
};

use super::replace;
use crate::eval::embedded::inspect::{Reflect, text};

pub fn install<'js>(reflect: &Reflect<'js>) -> Result<()> {
    let class: Object = reflect.ctx().globals().get("Error")?;
    let reader = reflect.clone();
    let get = move |this: This<Value<'js>>| {
        let stack = reader.call("errorStack", &this.0)?;
        let Some(error) = this.as_object().filter(|_| this.is_error()) else { return Ok(stack) };
        // Node reads the name before a constructor can set one on the error itself.
        let named = error.get_prototype().filter(|prototype| !prototype.is_proxy());
        titled(&reader, named.as_ref().unwrap_or(error), error, stack)
    };
    let set = |this: This<Object<'js>>, stack: Value<'js>| store(&this, stack);
    class.get::<_, Object>("prototype")?.prop("stack", Accessor::new(get, set).configurable())?;

    let reflect = reflect.clone();
    replace(&class, "captureStackTrace", move |call| {
        let target = call.argument(0).into_object().filter(|target| !target.is_proxy());
        let result = call.pass_on()?;
        if let Some(target) = target
            && let Some(stack) = reflect.own_data(&target, "stack")?
        {
            store(&target, titled(&reflect, &target, &target, stack)?)?;
        }
        Ok(result)
    })
}

fn store<'js>(error: &Object<'js>, stack: Value<'js>) -> Result<()> {
    error.prop("stack", Property::from(stack).writable().configurable())
}

fn titled<'js>(
    reflect: &Reflect<'js>,
    named: &Object<'js>,
    error: &Object<'js>,
    stack: Value<'js>,
) -> Result<Value<'js>> {
    let frames = stack.is_string().then(|| text(&stack)).transpose()?;
    // Anything else comes from the program's `prepareStackTrace`.
    let Some(frames) = frames.filter(|it| it.is_empty() || it.starts_with("    at ")) else {
        return Ok(stack);
    };
    let name = Some(reflect.inherited_text(named, "name")?).filter(|name| !name.is_empty());
    let name = name.as_deref().unwrap_or("Error");
    let message = reflect.inherited_text(error, "message")?;
    let colon = if message.is_empty() { "" } else { ": " };
    let frames = frames.lines().filter(|frame| !frame.ends_with("captureStackTrace (native)"));
    let frames: String = frames.flat_map(|frame| ["\n", frame]).collect();
    format!("{name}{colon}{message}{frames}").into_js(reflect.ctx())
}
