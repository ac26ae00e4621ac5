//! Runs the program, then its jobs and timers, until nothing is left or something fails.

use std::{ptr, rc::Rc};

use rquickjs::{Ctx, Error, Promise, Value, qjs};

use super::{
    guard::Guard, hook::Hook, inspect::Reflect, modules::Modules, rejections::Rejections,
    sources::Sources, timers::Timers, warnings::Warnings,
};
use crate::{eval::trace::SharedTrace, text::Span};

pub struct EventLoop<'js> {
    pub reflect: Reflect<'js>,
    pub guard: Rc<Guard>,
    pub hook: Rc<Hook<'js>>,
    pub timers: Rc<Timers<'js>>,
    pub rejections: Rejections,
    pub modules: Rc<Modules>,
    pub sources: Rc<Sources>,
    pub trace: SharedTrace,
    pub warnings: Rc<Warnings<'js>>,
}

/// Why a run ended early.
pub enum Halt<'js> {
    /// The engine refused the program or one of its imports.
    Refused(Value<'js>),
    Thrown(Value<'js>),
    /// Thrown by a timer or microtask that began at this time of the trace.
    ThrownInCallback(Value<'js>, u64),
    Unhandled(Value<'js>, Span),
    NeverSettles,
    /// The guard knows which limit.
    Stopped,
}

type Outcome<'js, T = ()> = Result<T, Halt<'js>>;

impl<'js> EventLoop<'js> {
    pub fn run(&self, is_module: bool) -> Outcome<'js> {
        let main = if is_module { Some(self.start_module()?) } else { self.run_script()? };
        loop {
            self.run_jobs(main.as_ref())?;
            if let Some((reason, during)) = self.rejections.take(self.ctx(), &self.hook.stop) {
                return Err(Halt::Unhandled(reason, during));
            }
            let Some(due) = self.timers.next_due() else { break };
            self.warnings.flush();
            self.guard.sleep_until(due);
            self.callback(|| self.timers.fire())?;
        }
        for promise in main.into_iter().chain(self.hook.awaited()) {
            if !self.has_settled(&promise)? {
                return Err(Halt::NeverSettles);
            }
        }
        Ok(())
    }

    fn ctx(&self) -> &Ctx<'js> {
        self.reflect.ctx()
    }

    fn start_module(&self) -> Outcome<'js, Promise<'js>> {
        let started = self.modules.declare_entry(self.ctx()).and_then(|module| module.eval());
        started.map(|(_, promise)| promise).map_err(|error| Halt::Refused(self.thrown(error)))
    }

    fn run_script(&self) -> Outcome<'js, Option<Promise<'js>>> {
        if let Err(error) = self.modules.run_entry_script(self.ctx()) {
            self.unless_stop(error)?;
        }
        Ok(None)
    }

    /// One at a time, to see a failure of `main` while the trace still shows its stage.
    fn run_jobs(&self, main: Option<&Promise<'js>>) -> Outcome<'js> {
        loop {
            main.map(|main| self.has_settled(main)).transpose()?;
            if !self.callback(|| run_job(self.ctx()))? {
                return Ok(());
            }
        }
    }

    fn callback<T>(&self, call: impl FnOnce() -> rquickjs::Result<T>) -> Outcome<'js, T> {
        if self.guard.must_stop() {
            return Err(Halt::Stopped);
        }
        let since = self.trace.lock().now();
        call().map_err(|error| Halt::ThrownInCallback(self.thrown(error), since))
    }

    fn has_settled(&self, promise: &Promise<'js>) -> Outcome<'js, bool> {
        match promise.result::<Value>() {
            None => Ok(false),
            Some(Ok(_)) => Ok(true),
            Some(Err(error)) => self.unless_stop(error).map(|()| true),
        }
    }

    fn unless_stop(&self, error: Error) -> Outcome<'js> {
        let thrown = self.thrown(error);
        if thrown == self.hook.stop { Ok(()) } else { Err(Halt::Thrown(thrown)) }
    }

    fn thrown(&self, error: Error) -> Value<'js> {
        if !error.is_exception() {
            rquickjs::Exception::throw_message(self.ctx(), &error.to_string());
        }
        self.ctx().catch()
    }
}

/// Whether there was a job to run. The binding offers only to run them all.
fn run_job(ctx: &Ctx) -> rquickjs::Result<bool> {
    let mut failed_in = ptr::null_mut();
    // SAFETY: the context is alive, and is the runtime's only one, so an exception is left in it.
    let status = unsafe {
        qjs::JS_ExecutePendingJob(qjs::JS_GetRuntime(ctx.as_raw().as_ptr()), &mut failed_in)
    };
    if status < 0 { Err(Error::Exception) } else { Ok(status > 0) }
}
