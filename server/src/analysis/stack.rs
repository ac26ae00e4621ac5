/// Analysis recurses as deep as the limits allow, and so needs a thread with this much stack.
/// Only the pages that are touched cost memory.
pub const STACK_SIZE: usize = 256 << 20;

pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        let outcome = thread.expect("the system can start a thread").join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
