//! Built-ins written in JavaScript, which are compiled only if the program uses one.

use std::{cell::RefCell, rc::Rc};

use rquickjs::{
    Ctx, Function, IntoJs, Object, Result, Value, context::EvalOptions, function::Rest,
};

use crate::eval::embedded::warnings::{OWN_SCRIPT, Warnings};

/// Its source is a function from the host's object to an object of functions.
pub struct Script<'js> {
    source: &'static str,
    host: Object<'js>,
    exports: RefCell<Option<Object<'js>>>,
}

impl<'js> Script<'js> {
    pub fn new(
        source: &'static str,
        ctx: &Ctx<'js>,
        warnings: &Rc<Warnings<'js>>,
    ) -> Result<Rc<Self>> {
        let (host, warnings) = (Object::new(ctx.clone())?, warnings.clone());
        let warn = move |name: String, reason: String| warnings.differs(&name, &reason);
        host.set("warn", Function::new(ctx.clone(), warn)?)?;
        // The program may give these names to something else.
        for name in ["Array", "BigInt", "Math", "Object"] {
            host.set(name, ctx.globals().get::<_, Value>(name)?)?;
        }
        Ok(Rc::new(Self { source, host, exports: RefCell::default() }))
    }

    pub fn provide(&self, name: &str, value: impl IntoJs<'js>) -> Result<()> {
        self.host.set(name, value)
    }

    /// `export` is called with the original method, the receiver and the arguments.
    pub fn replace(
        self: &Rc<Self>,
        owner: &Object<'js>,
        name: &str,
        export: &'static str,
    ) -> Result<()> {
        let script = self.clone();
        super::replace(owner, name, move |call| {
            script.export(export)?.call((call.original, call.this, Rest(call.arguments)))
        })
    }

    pub fn export(&self, name: &str) -> Result<Function<'js>> {
        if let Some(exports) = &*self.exports.borrow() {
            return exports.get(name);
        }
        let mut options = EvalOptions::default();
        options.filename = Some(OWN_SCRIPT.to_owned());
        let make: Function = self.host.ctx().eval_with_options(self.source, options)?;
        let exports: Object = make.call((self.host.clone(),))?;
        self.exports.replace(Some(exports.clone()));
        exports.get(name)
    }
}
