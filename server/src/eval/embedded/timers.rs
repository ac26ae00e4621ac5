//! `setTimeout`, `setInterval` and their relatives. The engine brings `queueMicrotask` itself.

use std::{
    cell::RefCell,
    collections::{BTreeMap, HashMap},
    rc::Rc,
    time::{Duration, Instant},
};

use rquickjs::{
    Coerced, Ctx, Exception, Function, Result, Value,
    function::{Opt, Rest},
};

use super::guard::Guard;

/// As in Node, a longer delay counts as the shortest.
const LONGEST_MS: f64 = i32::MAX as f64;

#[derive(Clone)]
struct Timer<'js> {
    callback: Function<'js>,
    arguments: Vec<Value<'js>>,
    interval: Option<Duration>,
}

impl Timer<'_> {
    /// With its entries in both maps, which are never full.
    fn bytes(&self) -> usize {
        2 * size_of::<Self>() + 96 + size_of_val(self.arguments.as_slice())
    }
}

#[derive(Default)]
struct Queue<'js> {
    last_id: u64,
    /// By time and then id, which is the order of creation.
    waiting: BTreeMap<(Instant, u64), Timer<'js>>,
    due: HashMap<u64, Instant>,
}

pub struct Timers<'js> {
    queue: RefCell<Queue<'js>>,
    guard: Rc<Guard>,
}

impl<'js> Timers<'js> {
    pub fn install(ctx: &Ctx<'js>, guard: Rc<Guard>) -> Result<Rc<Self>> {
        let timers = Rc::new(Self { queue: RefCell::default(), guard });
        let define = |name: &str, function: Function<'js>| {
            ctx.globals().set(name, function.with_name(name)?)
        };
        for (set, clear, repeats) in
            [("setTimeout", "clearTimeout", false), ("setInterval", "clearInterval", true)]
        {
            let this = timers.clone();
            let setter = move |ctx, callback, delay, arguments| {
                this.set(&ctx, callback, delay, arguments, repeats)
            };
            define(set, Function::new(ctx.clone(), setter)?)?;
            let this = timers.clone();
            let clearer = move |id: Opt<Value>| {
                // An id that has been an object's key is a string.
                let written = |id: &Value| id.as_string()?.to_string().ok()?.parse().ok();
                let id = id.0.and_then(|id| id.as_number().or_else(|| written(&id)));
                this.remove(id.unwrap_or(0.0) as u64);
            };
            define(clear, Function::new(ctx.clone(), clearer)?)?;
        }
        Ok(timers)
    }

    pub fn next_due(&self) -> Option<Instant> {
        self.queue.borrow().waiting.first_key_value().map(|(&(due, _), _)| due)
    }

    /// Calls the timer that is due first.
    pub fn fire(&self) -> Result<()> {
        let first = self.queue.borrow().waiting.first_key_value().map(|(&(_, id), _)| id);
        let Some((id, timer)) = first.and_then(|id| Some((id, self.remove(id)?))) else {
            return Ok(());
        };
        // Before the call, so that the callback can clear its own interval.
        if let Some(interval) = timer.interval {
            self.insert(id, interval, timer.clone());
        }
        timer.callback.call((Rest(timer.arguments),))
    }

    fn set(
        &self,
        ctx: &Ctx<'js>,
        callback: Opt<Value<'js>>,
        delay: Opt<Coerced<f64>>,
        arguments: Rest<Value<'js>>,
        repeats: bool,
    ) -> Result<u64> {
        let Some(callback) = callback.0.and_then(Value::into_function) else {
            return Err(Exception::throw_type(ctx, "A timer's callback must be a function"));
        };
        let delay = delay.0.map(|delay| delay.0).filter(|delay| (1.0..=LONGEST_MS).contains(delay));
        let delay = Duration::from_millis(delay.unwrap_or(1.0) as u64);
        let id = self.queue.borrow().last_id + 1;
        self.queue.borrow_mut().last_id = id;
        let interval = repeats.then_some(delay);
        self.insert(id, delay, Timer { callback, arguments: arguments.0, interval });
        Ok(id)
    }

    fn insert(&self, id: u64, delay: Duration, timer: Timer<'js>) {
        self.guard.charge(timer.bytes());
        let due = Instant::now() + delay;
        let mut queue = self.queue.borrow_mut();
        queue.due.insert(id, due);
        queue.waiting.insert((due, id), timer);
    }

    fn remove(&self, id: u64) -> Option<Timer<'js>> {
        let mut queue = self.queue.borrow_mut();
        let due = queue.due.remove(&id)?;
        queue.waiting.remove(&(due, id)).inspect(|timer| self.guard.refund(timer.bytes()))
    }
}
