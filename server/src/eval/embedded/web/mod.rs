//! The web's globals that need no access to the machine. Each is compiled when it is first read.

mod text;
mod url;

use std::rc::Rc;

use rquickjs::{
    Ctx, Function, Object, Result, Value,
    object::{Accessor, Property},
};

use super::{inspect::Reflect, like_node::Script, warnings::Warnings};

/// What the scripts take from the global object, before the program can rebind it.
const BUILT_INS: &str = "\
    ArrayBuffer DataView Date DOMException Error EvalError Map RangeError ReferenceError Reflect \
    RegExp Set String Symbol SyntaxError TypeError Uint8Array URIError";

/// Must be called before the program runs.
pub fn install<'js>(reflect: &Reflect<'js>, warnings: &Rc<Warnings<'js>>) -> Result<()> {
    let ctx = reflect.ctx();
    let built_ins = Object::new_proto(ctx.clone(), None)?;
    for name in BUILT_INS.split(' ') {
        built_ins.set(name, ctx.globals().get::<_, Value>(name)?)?;
    }
    let scripts: [(_, &[_], Provide); 3] = [
        (include_str!("url.js"), &["URL", "URLSearchParams"], url::provide),
        (include_str!("text.js"), &["TextEncoder", "TextDecoder"], text::provide),
        (include_str!("clone.js"), &["structuredClone"], provide_for_cloning),
    ];
    for (source, names, provide) in scripts {
        let script = Script::new(source, ctx, warnings)?;
        script.provide("builtIns", built_ins.clone())?;
        for &name in names {
            let (script, reflect) = (script.clone(), reflect.clone());
            define_lazily(ctx, name, move || {
                provide(&script, &reflect)?;
                script.export(name)
            })?;
        }
    }
    Ok(())
}

/// Gives a script its native functions.
type Provide = for<'js> fn(&Script<'js>, &Reflect<'js>) -> Result<()>;

/// An accessor, which becomes a plain property once it is read or written.
fn define_lazily<'js>(
    ctx: &Ctx<'js>,
    name: &'static str,
    load: impl Fn() -> Result<Function<'js>> + 'js,
) -> Result<()> {
    let set = move |ctx: Ctx<'js>, value: Value<'js>| {
        ctx.globals().prop(name, Property::from(value).writable().configurable())
    };
    let get = move |ctx: Ctx<'js>| -> Result<Function<'js>> {
        let value = load()?;
        // The program may have frozen the global object.
        if set(ctx.clone(), value.clone().into_value()).is_err() {
            ctx.catch();
        }
        Ok(value)
    };
    ctx.globals().prop(name, Accessor::new(get, set).configurable())
}

fn provide_printing<'js>(script: &Script<'js>, reflect: &Reflect<'js>) -> Result<()> {
    let (ctx, reflect) = (reflect.ctx().clone(), reflect.clone());
    let add = move |name: String, viewer: Function<'js>| reflect.add_viewer(&name, viewer);
    script.provide("addViewer", Function::new(ctx, add)?)
}

fn provide_for_cloning<'js>(script: &Script<'js>, reflect: &Reflect<'js>) -> Result<()> {
    let (ctx, reflect) = (reflect.ctx().clone(), reflect.clone());
    let class_of = move |object: Object<'js>| match object.is_proxy() {
        true => Ok("Proxy".to_owned()),
        false => reflect.view(&object)?.map_or_else(|| reflect.class(&object), |it| Ok(it.class)),
    };
    script.provide("classOf", Function::new(ctx, class_of)?)
}
