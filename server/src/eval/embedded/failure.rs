//! Words and places the reason that a run ended early.

use rquickjs::{Filter, Object, Value, object};

use super::{
    event_loop::{EventLoop, Halt},
    inspect::{Property, Style, error_title, inspect},
    like_node::is_node_global,
    sources::Frames,
    warnings::lacking,
};
use crate::eval::{
    Failure, FailureKind,
    job::{NEVER_SETTLES, USE_NODE},
};

const LONGEST_MESSAGE: usize = 4000;

impl<'js> EventLoop<'js> {
    pub fn failure(
        &self,
        outcome: Result<(), Halt<'js>>,
        exceeded: Option<FailureKind>,
    ) -> Option<Failure> {
        let halt = outcome.err().or(exceeded.map(|_| Halt::Stopped))?;
        let thrown = match &halt {
            Halt::Refused(value)
            | Halt::Thrown(value)
            | Halt::ThrownInCallback(value, _)
            | Halt::Unhandled(value, _) => Some(value),
            Halt::NeverSettles | Halt::Stopped => None,
        };
        let stack = thrown.and_then(|value| self.reflect.stack(value).ok()).unwrap_or_default();
        let Frames { own, elsewhere, import } = self.sources.frames(&stack);
        let mut described = thrown.map(|value| self.describe(value)).unwrap_or_default();
        if let Some(name) = undefined_name(&described).filter(|name| is_node_global(name)) {
            self.warnings.withdraw(name, &stack);
            described = format!("{described}. {} {USE_NODE}", lacking(name));
        } else if is_use_of_undefined(&described)
            && let Some(name) = self.warnings.lacked_at(&stack)
        {
            self.warnings.withdraw(name.rsplit('.').next().unwrap_or(&name), &stack);
            described = format!("{described}. {} {USE_NODE}", lacking(&name));
        }

        let trace = self.trace.lock();
        let span = match halt {
            Halt::ThrownInCallback(_, since) => trace.place_since(since, &own),
            Halt::Unhandled(_, during) => trace.place_since(trace.now(), &own).or(Some(during)),
            _ => None,
        };
        let span = span.unwrap_or_else(|| trace.place(&own));
        // Empty when no statement has begun, so that only an import can have failed.
        let span = if span.is_empty() { import.unwrap_or(span) } else { span };

        if let Some((kind, limits)) = exceeded.zip(self.guard.limits) {
            return Some(limits.exceeded(kind, span));
        }
        let (kind, mut message) = match halt {
            Halt::NeverSettles | Halt::Stopped => (FailureKind::Timeout, NEVER_SETTLES.to_owned()),
            Halt::Refused(_) => match self
                .sources
                .take_refusal()
                .or_else(|| self.modules.missing_export(&described))
            {
                Some(refusal) => return Some(refusal),
                None => (FailureKind::Compile, described),
            },
            Halt::Unhandled(..) => {
                (FailureKind::Thrown, format!("Unhandled rejection: {described}"))
            }
            Halt::Thrown(value) | Halt::ThrownInCallback(value, _)
                if !self.reflect.is_error(&value) =>
            {
                (FailureKind::Thrown, format!("Uncaught {described}"))
            }
            Halt::Thrown(_) | Halt::ThrownInCallback(..) => (FailureKind::Thrown, described),
        };
        if let Some(location) = elsewhere {
            message = format!("{message} (at {location})");
        }
        Some(Failure { kind, message, span })
    }

    fn describe(&self, value: &Value<'js>) -> String {
        let described = match value.as_object().filter(|_| self.reflect.is_error(value)) {
            Some(error) => self.describe_error(error),
            None => inspect(&self.reflect, value, Style::VALUE).map(|printed| printed.text),
        };
        let mut text = described.unwrap_or_else(|_| "a value that cannot be printed".to_owned());
        if text.len() > LONGEST_MESSAGE {
            text.truncate(text.floor_char_boundary(LONGEST_MESSAGE));
            text.push('…');
        }
        text
    }

    /// A message that is a getter, as zod's is, is not called. The error's data stands in for it.
    fn describe_error(&self, error: &Object<'js>) -> rquickjs::Result<String> {
        let title = error_title(&self.reflect, error)?;
        if !matches!(self.reflect.own(error, "message")?, Some(Property::Accessor { .. })) {
            return Ok(title);
        }
        let data = Object::new(error.ctx().clone())?;
        for key in error.own_keys::<String>(Filter::new().string()) {
            let key = key?;
            let is_telling = !key.starts_with('_') && key != "name" && key != "stack";
            if let Some(value) = self.reflect.own_data(error, &key)?.filter(|_| is_telling) {
                data.prop(key, object::Property::from(value).enumerable())?;
            }
        }
        let data = inspect(&self.reflect, &data, Style::VALUE.with_depth(3))?.text;
        Ok(if data == "{}" { title } else { format!("{title} {data}") })
    }
}

fn is_use_of_undefined(error: &str) -> bool {
    let endings = ["of undefined", "not a function", "not a constructor", "undefined to object"];
    error.starts_with("TypeError: ") && endings.iter().any(|ending| error.ends_with(ending))
}

fn undefined_name(error: &str) -> Option<&str> {
    error.strip_prefix("ReferenceError: ")?.strip_suffix(" is not defined")
}
