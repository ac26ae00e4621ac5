//! The rejected promises that nothing has handled yet.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use rquickjs::{Ctx, Persistent, Runtime, Value};

use crate::{eval::trace::SharedTrace, text::Span};

type Kept = Persistent<Value<'static>>;

struct Rejection {
    order: u64,
    reason: Kept,
    /// The stage or statement under way at the time, since the verdict comes later.
    during: Span,
}

#[derive(Clone, Default)]
pub struct Rejections(Rc<RefCell<HashMap<Kept, Rejection>>>);

impl Rejections {
    pub fn track(runtime: &Runtime, trace: SharedTrace) -> Self {
        let rejections = Self::default();
        let unhandled = rejections.0.clone();
        let count = std::cell::Cell::new(0);
        runtime.set_host_promise_rejection_tracker(Some(Box::new(
            move |ctx, promise, reason, is_handled| {
                let promise = Persistent::save(&ctx, promise);
                if is_handled {
                    unhandled.borrow_mut().remove(&promise);
                    return;
                }
                let rejection = Rejection {
                    order: count.replace(count.get() + 1),
                    reason: Persistent::save(&ctx, reason),
                    during: trace.lock().place(&[]),
                };
                unhandled.borrow_mut().insert(promise, rejection);
            },
        )));
        rejections
    }

    /// The earliest reason other than `ignored`, and where the program was then. Forgets them all.
    pub fn take<'js>(&self, ctx: &Ctx<'js>, ignored: &Value<'js>) -> Option<(Value<'js>, Span)> {
        let mut rejections: Vec<_> = self.0.take().into_values().collect();
        rejections.sort_by_key(|rejection| rejection.order);
        rejections.into_iter().find_map(|Rejection { reason, during, .. }| {
            Some((reason.restore(ctx).ok().filter(|reason| reason != ignored)?, during))
        })
    }
}
