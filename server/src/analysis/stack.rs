use std::thread;

/// Analysis recurses as deep as the limits allow, and so needs a thread with this much stack.
/// Only the pages that are touched cost memory.
pub const STACK_SIZE: usize = 256 << 20;

pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        finished(large_stack().spawn_scoped(scope, work).expect("the system can start a thread"))
    })
}

/// Does both at once, the first on a large stack of its own. `None` without a core for it.
pub fn side_by_side<A: Send, B>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B,
) -> Option<(A, B)> {
    thread::available_parallelism().ok().filter(|it| it.get() > 1)?;
    thread::scope(|scope| {
        let thread = large_stack().spawn_scoped(scope, first).ok()?;
        let second = second();
        Some((finished(thread), second))
    })
}

fn large_stack() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_SIZE)
}

fn finished<T>(thread: thread::ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
