//! Holds the engine to its limits on time and memory.

use std::{cell::Cell, ptr, rc::Rc, thread, time::Instant};

use rquickjs::{
    Runtime,
    allocator::{Allocator, RustAllocator},
};

use crate::eval::{FailureKind, Limits};

/// Granted once the limit is passed, because the engine needs memory to stop the program.
const RESERVE: usize = 16 << 20;

pub struct Guard {
    pub limits: Option<Limits>,
    deadline: Option<Instant>,
    memory: usize,
    used: Cell<usize>,
    is_armed: Cell<bool>,
    /// Stays set, so that catching the engine's error does not save the program.
    exceeded: Cell<Option<FailureKind>>,
}

impl Guard {
    pub fn new(limits: Option<Limits>, started: Instant) -> Rc<Self> {
        Rc::new(Self {
            limits,
            deadline: limits.map(|limits| started + limits.timeout()),
            memory: limits.map_or(usize::MAX, |limits| limits.memory_mb.saturating_mul(1 << 20)),
            used: Cell::new(0),
            is_armed: Cell::new(false),
            exceeded: Cell::new(None),
        })
    }

    pub fn allocator(self: &Rc<Self>) -> impl Allocator + use<> {
        Metered(self.clone())
    }

    pub fn watch(self: &Rc<Self>, runtime: &Runtime) {
        let guard = self.clone();
        runtime.set_interrupt_handler(Some(Box::new(move || guard.must_stop())));
    }

    /// The limits bind the program only, not our setting up or reporting.
    pub fn arm(&self) {
        self.is_armed.set(true);
    }

    /// Returns the limit that was passed, if any.
    pub fn disarm(&self) -> Option<FailureKind> {
        self.is_armed.set(false);
        self.exceeded.get()
    }

    pub fn must_stop(&self) -> bool {
        if !self.is_armed.get() {
            return false;
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.exceed(FailureKind::Timeout);
        }
        self.exceeded.get().is_some()
    }

    /// Wakes early at the deadline.
    pub fn sleep_until(&self, time: Instant) {
        let time = self.deadline.map_or(time, |deadline| deadline.min(time));
        thread::sleep(time.saturating_duration_since(Instant::now()));
    }

    /// Counts memory that we hold for the program outside the engine.
    pub fn charge(&self, bytes: usize) {
        self.admits(bytes);
        self.used.set(self.used.get() + bytes);
    }

    pub fn refund(&self, bytes: usize) {
        self.used.set(self.used.get() - bytes);
    }

    fn exceed(&self, kind: FailureKind) {
        self.exceeded.set(self.exceeded.get().or(Some(kind)));
    }

    fn admits(&self, bytes: usize) -> bool {
        let reserve = if self.exceeded.get().is_some() { RESERVE } else { 0 };
        let fits = self.used.get().saturating_add(bytes) <= self.memory.saturating_add(reserve);
        if fits || !self.is_armed.get() {
            return true;
        }
        self.exceed(FailureKind::Memory);
        false
    }
}

/// Unlike the engine's own limit, this one remembers that it was reached.
struct Metered(Rc<Guard>);

impl Metered {
    /// Runs `allocate` if there is room to replace a block of `old` bytes with one of `new`.
    fn grow(&self, old: usize, new: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
        let block =
            if self.0.admits(new.saturating_sub(old)) { allocate() } else { ptr::null_mut() };
        if !block.is_null() {
            // SAFETY: `RustAllocator` has just returned the block.
            let size = unsafe { RustAllocator::usable_size(block) };
            self.0.used.set(self.0.used.get() - old + size);
        }
        block
    }
}

// SAFETY: every block comes from `RustAllocator` and goes back to it unchanged.
unsafe impl Allocator for Metered {
    fn alloc(&mut self, size: usize) -> *mut u8 {
        self.grow(0, size, || RustAllocator.alloc(size))
    }

    fn calloc(&mut self, count: usize, size: usize) -> *mut u8 {
        self.grow(0, count.saturating_mul(size), || RustAllocator.calloc(count, size))
    }

    unsafe fn dealloc(&mut self, block: *mut u8) {
        unsafe {
            self.0.refund(Self::usable_size(block));
            RustAllocator.dealloc(block);
        }
    }

    unsafe fn realloc(&mut self, block: *mut u8, size: usize) -> *mut u8 {
        unsafe { self.grow(Self::usable_size(block), size, || RustAllocator.realloc(block, size)) }
    }

    unsafe fn usable_size(block: *mut u8) -> usize {
        unsafe { RustAllocator::usable_size(block) }
    }
}
