//! The global object that probed code reports to.

use std::{cell::RefCell, collections::BTreeMap, rc::Rc};

use rquickjs::{Function, Object, Promise, Result, Value, function::Opt, object::Property};

use super::{
    guard::Guard,
    inspect::{Printed, Reflect, Style, inspect, parts},
};
use crate::{
    eval::trace::{Printing, SharedTrace},
    text::Span,
};

pub struct Hook<'js> {
    reflect: Reflect<'js>,
    trace: SharedTrace,
    guard: Rc<Guard>,
    /// Thrown to end the run normally.
    pub stop: Value<'js>,
    /// The latest values of stages that run too often to be printed each time.
    unprinted: RefCell<BTreeMap<usize, Value<'js>>>,
    /// The promise whose outcome is the run's result.
    awaited: RefCell<Option<Promise<'js>>>,
}

impl<'js> Hook<'js> {
    pub fn install(
        reflect: &Reflect<'js>,
        name: &str,
        trace: SharedTrace,
        guard: Rc<Guard>,
    ) -> Result<Rc<Self>> {
        let ctx = reflect.ctx();
        let hook = Rc::new(Self {
            reflect: reflect.clone(),
            trace,
            guard,
            stop: Object::new(ctx.clone())?.into_value(),
            unprinted: RefCell::default(),
            awaited: RefCell::default(),
        });
        let object = Object::new(ctx.clone())?;
        macro_rules! method {
            ($name:ident($($parameter:ident: $type:ty),*)) => {{
                let hook = hook.clone();
                let method = move |$($parameter: $type),*| hook.$name($($parameter),*);
                object.set(stringify!($name), Function::new(ctx.clone(), method)?)?;
            }};
        }
        method!(enter(id: usize));
        method!(leave(id: usize, value: Value<'js>));
        method!(statement(start: usize, end: usize));
        method!(caught());
        method!(result(value: Opt<Value<'js>>));
        method!(settle(value: Value<'js>));
        object.set("stop", hook.stop.clone())?;
        ctx.globals().prop(name, Property::from(object))?;
        Ok(hook)
    }

    fn enter(&self, id: usize) {
        self.trace.lock().enter(id);
    }

    fn leave(&self, id: usize, value: Value<'js>) -> Value<'js> {
        let printing = self.trace.lock().leave(id);
        match printing {
            Printing::Never => {}
            Printing::Now if self.record(id, &value) => {
                self.unprinted.borrow_mut().remove(&id);
            }
            Printing::Now | Printing::Later => {
                self.unprinted.borrow_mut().insert(id, value.clone());
            }
        }
        value
    }

    fn statement(&self, start: usize, end: usize) {
        self.print_unprinted();
        self.trace.lock().begin_statement(Span::new(start, end));
    }

    fn caught(&self) {
        self.trace.lock().clear();
    }

    fn result(&self, value: Opt<Value<'js>>) -> Option<Value<'js>> {
        let printed = self.print(value.0.as_ref()?);
        self.trace.lock().result = printed.map(|printed| printed.text);
        value.0
    }

    fn settle(&self, value: Value<'js>) {
        self.awaited.replace(value.as_promise().cloned());
        self.result(Opt(Some(value)));
    }

    pub fn awaited(&self) -> Option<Promise<'js>> {
        self.awaited.borrow().clone()
    }

    /// Completes the trace after the run.
    pub fn finish(&self) {
        self.print_unprinted();
        match self.awaited().and_then(|promise| promise.result::<Value>()) {
            Some(Ok(value)) => drop(self.result(Opt(Some(value)))),
            Some(Err(_)) => drop(self.reflect.ctx().catch()),
            None => {}
        }
    }

    fn print_unprinted(&self) {
        let mut unprinted = self.unprinted.take();
        unprinted.retain(|&id, value| !self.record(id, value));
        self.unprinted.replace(unprinted);
    }

    fn record(&self, id: usize, value: &Value<'js>) -> bool {
        let Some(Printed { text, work }) = self.print(value) else { return false };
        let wants_parts = self.trace.lock().wants_parts;
        let copied = wants_parts
            .then(|| parts(&self.reflect, value).inspect_err(|_| drop(self.reflect.ctx().catch())));
        let (part, more_work) = copied.and_then(Result::ok).unzip();
        self.trace.lock().record(id, text, part, work.max(more_work.unwrap_or(0)));
        true
    }

    /// Printing fails at the very end of the stack, which the program must not notice.
    fn print(&self, value: &Value<'js>) -> Option<Printed> {
        // An interrupt that landed in here would be swallowed.
        if self.guard.must_stop() {
            return None;
        }
        let printed = inspect(&self.reflect, value, Style::VALUE);
        printed.inspect_err(|_| drop(self.reflect.ctx().catch())).ok()
    }
}
