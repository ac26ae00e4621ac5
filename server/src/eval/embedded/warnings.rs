//! Tells the user, once for each place, where Node would answer differently.

use std::{
    cell::RefCell,
    collections::{BTreeMap, HashSet},
    rc::Rc,
};

use rquickjs::{Exception, Object, Result, Undefined, Value};

use super::{
    inspect::Reflect,
    sources::{Mention, Sources},
};
use crate::eval::{Stream, job::USE_NODE, output::Output, trace::SharedTrace};

/// The name of our own scripts in stack frames.
pub const OWN_SCRIPT: &str = "<runtime>";
/// Enough to get past our own frames and the engine's.
const FRAMES: u32 = 10;
/// In columns, since a minified file is all one line.
const SAME_EXPRESSION: usize = 80;

pub struct Warnings<'js> {
    reflect: Reflect<'js>,
    error_class: Object<'js>,
    sources: Rc<Sources>,
    trace: SharedTrace,
    /// Each frame with its subject, so that a loop finds its place only once.
    seen: RefCell<HashSet<String>>,
    places: RefCell<HashSet<String>>,
    /// By place, the reads of something absent, which may yet end the run with their own error.
    held: RefCell<BTreeMap<String, String>>,
    /// The frame and name of the latest read of something absent.
    latest: RefCell<(String, String)>,
}

impl<'js> Warnings<'js> {
    pub fn new(
        reflect: &Reflect<'js>,
        sources: Rc<Sources>,
        trace: SharedTrace,
    ) -> Result<Rc<Self>> {
        let error_class = reflect.ctx().globals().get("Error")?;
        let (seen, places, held, latest) = Default::default();
        let reflect = reflect.clone();
        Ok(Rc::new(Self { reflect, error_class, sources, trace, seen, places, held, latest }))
    }

    /// Warns at the call under way, which the source probably spells `name`.
    pub fn differs(&self, name: &str, reason: &str) -> Result<()> {
        if let Some(mention) = self.first_mention(&self.stack()?, name) {
            self.write(mention.place, reason);
        }
        Ok(())
    }

    /// Notes a read of `name`, which only Node has, unless the program only asks whether it exists.
    pub fn lacks(&self, name: &str, owner: Option<&str>) -> Result<()> {
        let stack = self.stack()?;
        let whole = owner.map_or(name.to_owned(), |owner| format!("{owner}.{name}"));
        self.latest.replace((program_frame(&stack).unwrap_or_default().to_owned(), whole.clone()));
        let matters = |it: &Mention| it.is_use && (owner.is_some() || !it.is_package_probe);
        if let Some(mention) = self.first_mention(&stack, name).filter(matters) {
            self.held.borrow_mut().insert(mention.place, whole);
        }
        Ok(())
    }

    /// What the program had just found absent where this stack begins, as `globalThis.process`.
    pub fn lacked_at(&self, stack: &str) -> Option<String> {
        let (frame, name) = &*self.latest.borrow();
        let [read, failed] = [frame.as_str(), program_frame(stack)?].map(|frame| {
            let (line, column) = frame.trim_end_matches(')').rsplit_once(':')?;
            Some((line, column.parse::<usize>().ok()?))
        });
        let (read, failed) = read.zip(failed)?;
        let is_near = read.0 == failed.0 && read.1.abs_diff(failed.1) <= SAME_EXPRESSION;
        let mention = self.sources.mention(frame, name.rsplit('.').next()?)?;
        (is_near && mention.is_use).then(|| name.clone())
    }

    /// Drops the warning that the run's error would repeat.
    pub fn withdraw(&self, name: &str, stack: &str) {
        if let Some(mention) = program_frame(stack).and_then(|it| self.sources.mention(it, name)) {
            self.held.borrow_mut().remove(&mention.place);
        }
    }

    pub fn flush(&self) {
        for (place, name) in self.held.take() {
            self.write(place, &lacking(&name));
        }
    }

    fn write(&self, place: String, reason: &str) {
        // A file's name may hold what a terminal would obey.
        let shown = place.replace(char::is_control, "\u{fffd}");
        if self.places.borrow_mut().insert(place) {
            // Outside the limit on output, since cutting a warning would hide the difference.
            Output::new(None).write(Stream::Err, format!("warning: {shown}: {reason} {USE_NODE}"));
        }
    }

    fn first_mention(&self, stack: &str, name: &str) -> Option<Mention> {
        let frame = program_frame(stack).unwrap_or_default();
        if !self.seen.borrow_mut().insert(format!("{name}{frame}")) {
            return None;
        }
        // A job can call a built-in with none of the program's code beneath it.
        let under_way = || self.sources.mention_in_entry(self.trace.lock().place(&[]), name);
        Some(self.sources.mention(frame, name).unwrap_or_else(under_way))
    }

    /// The frames under way, whatever the program has made of the settings for them.
    fn stack(&self) -> Result<String> {
        let class = &self.error_class;
        let limit: Value = class.get("stackTraceLimit")?;
        let prepare: Value = class.get("prepareStackTrace")?;
        class.set("stackTraceLimit", FRAMES)?;
        class.set("prepareStackTrace", Undefined)?;
        let error = Exception::from_message(class.ctx().clone(), "");
        class.set("stackTraceLimit", limit)?;
        class.set("prepareStackTrace", prepare)?;
        self.reflect.stack(error?.as_value())
    }
}

pub fn lacking(name: &str) -> String {
    format!("The embedded runtime has no `{name}`.")
}

fn program_frame(stack: &str) -> Option<&str> {
    stack.lines().find(|line| !line.ends_with("(native)") && !line.contains(OWN_SCRIPT))
}
