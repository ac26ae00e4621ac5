//! Replaces the built-ins in which the engine silently differs from Node. Each replacement gives
//! Node's value, or else a warning.

mod absent;
mod collation;
mod dates;
mod locale;
mod script;
mod stack;
mod zone;

use std::rc::Rc;

use rquickjs::{
    Ctx, Function, Object, Result, Value,
    function::{Rest, This},
    object::Property,
};

pub use self::{absent::is_node_global, script::Script};
use super::{inspect::Reflect, warnings::Warnings};

/// A call of a method that has been replaced.
struct Call<'js> {
    original: Function<'js>,
    this: Value<'js>,
    arguments: Vec<Value<'js>>,
}

impl<'js> Call<'js> {
    fn argument(&self, index: usize) -> Value<'js> {
        let undefined = || Value::new_undefined(self.this.ctx().clone());
        self.arguments.get(index).cloned().unwrap_or_else(undefined)
    }

    fn pass_on(self) -> Result<Value<'js>> {
        self.original.call((This(self.this), Rest(self.arguments)))
    }
}

/// Must be called before the program runs.
pub fn install<'js>(reflect: &Reflect<'js>, warnings: &Rc<Warnings<'js>>) -> Result<()> {
    let ctx = reflect.ctx();
    absent::install(ctx, warnings)?;
    stack::install(reflect)?;
    dates::install(reflect, warnings)?;
    locale::install(reflect, warnings)?;
    let sorting = Script::new(include_str!("sorting.js"), ctx, warnings)?;
    for name in ["sort", "toSorted"] {
        sorting.replace(&prototype(ctx, "Array")?, name, name)?;
    }
    Ok(())
}

fn prototype<'js>(ctx: &Ctx<'js>, class: &str) -> Result<Object<'js>> {
    ctx.globals().get::<_, Object>(class)?.get("prototype")
}

/// The new method is native, with the old one's name and length, so that it looks the same.
fn replace<'js>(
    owner: &Object<'js>,
    name: &str,
    body: impl Fn(Call<'js>) -> Result<Value<'js>> + 'js,
) -> Result<()> {
    let original: Function = owner.get(name)?;
    let length = original.get("length")?;
    let method = move |this: This<Value<'js>>, arguments: Rest<Value<'js>>| {
        body(Call { original: original.clone(), this: this.0, arguments: arguments.0 })
    };
    let method =
        Function::new(owner.ctx().clone(), method)?.with_name(name)?.with_length(length)?;
    owner.prop(name, Property::from(method).writable().configurable())
}
