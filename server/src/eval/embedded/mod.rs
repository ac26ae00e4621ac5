//! The embedded runtime: QuickJS with `console`, timers, imports and a few web globals.

mod console;
mod event_loop;
mod failure;
mod format;
mod guard;
mod hook;
mod inspect;
mod like_node;
mod mention;
mod modules;
mod rejections;
mod sources;
mod table;
mod timers;
mod warnings;
mod web;

use std::{rc::Rc, time::Instant};

use rquickjs::{Context, Ctx, Result, Runtime};

use self::{
    event_loop::EventLoop, guard::Guard, hook::Hook, inspect::Reflect, modules::Modules,
    rejections::Rejections, sources::Sources, timers::Timers, warnings::Warnings,
};
use super::{
    job::{Failure, FailureKind, Job},
    output::{self, Output},
    program::Program,
    trace::{SharedTrace, Trace},
};
use crate::text::Span;

/// About as many calls deep as Node allows. The thread's own stack is far larger.
const STACK_LIMIT: usize = 8 << 20;

/// Runs the program, reports and ends the process. Time counts from `started`.
pub fn run(job: Job, program: Program, trace: SharedTrace, started: Instant) -> ! {
    let Err(error) = start(job, program, trace, started);
    let message = format!("The embedded runtime could not start: {error}");
    output::finish(Failure { kind: FailureKind::Memory, message, span: Span::default() }.into())
}

fn start(
    job: Job,
    program: Program,
    trace: SharedTrace,
    started: Instant,
) -> Result<std::convert::Infallible> {
    *trace.lock() = Trace::new(&program.probed, job.purpose);
    let guard = Guard::new(job.limits, started);
    let runtime = Runtime::new_with_alloc(guard.allocator())?;
    runtime.set_max_stack_size(STACK_LIMIT);
    guard.watch(&runtime);

    let Program { probed, is_module } = program;
    let sources =
        Rc::new(Sources::new(job.path.as_deref(), job.text, probed.lowered, job.workspace));
    let modules = Modules::install(&runtime, sources.clone());
    let rejections = Rejections::track(&runtime, trace.clone());

    Context::full(&runtime)?.with(|ctx: Ctx| {
        let reflect = Reflect::new(&ctx)?;
        console::install(&reflect, Output::new(job.limits))?;
        let timers = Timers::install(&ctx, guard.clone())?;
        let hook = Hook::install(&reflect, &probed.hook, trace.clone(), guard.clone())?;
        let warnings = Warnings::new(&reflect, sources.clone(), trace.clone())?;
        like_node::install(&reflect, &warnings)?;
        web::install(&reflect, &warnings)?;
        let event_loop = EventLoop {
            reflect,
            guard,
            hook,
            timers,
            rejections,
            modules,
            sources,
            trace,
            warnings,
        };

        event_loop.guard.arm();
        let outcome = event_loop.run(is_module);
        let exceeded = event_loop.guard.disarm();
        let error = event_loop.failure(outcome, exceeded);
        event_loop.warnings.flush();
        event_loop.hook.finish();
        output::finish(event_loop.trace.lock().report(error))
    })
}
