//! What a walk writes. These are all the kinds there are.

use super::{
    Form,
    readable::Blocks,
    target::{Hooks, RoundLabels, Specifiers, Typing, Watch},
};
use crate::model::Pipeline;

pub enum Output {
    /// The form `js`.
    Running,
    /// `js` for a folder in which each source file has become a `.js` file.
    Building(Specifiers),
    /// `js` around the faults of the embedded engine.
    Embedded(RoundLabels),
    /// As `Embedded`, and each stage reports its value.
    Tracing(Hooks, RoundLabels),
    /// `js` with a variable for every value, for a recording or a debugger.
    Watching(Watch),
    /// For oxc. Each composite also stands as a function, and a mistake is filled in.
    Checking,
    /// For TypeScript.
    Typing(Typing),
    /// `js` for one expression, away from its lines.
    Excerpt,
    Nested(Invocations),
    /// The forms `do` and `dummy`.
    Blocks(Blocks),
}

/// How far an invocation of a composite is worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Invocations {
    Kept,
    Expanded,
    Folded,
}

impl Output {
    pub fn of(form: Form) -> Self {
        match form {
            Form::Js => Self::Running,
            Form::Nested => Self::Nested(Invocations::Folded),
            Form::Do => Self::Blocks(Blocks::numbered()),
            Form::Dummy => Self::Blocks(Blocks::Dummy),
        }
    }

    /// Whether it is for people, with names that they would choose.
    pub fn is_readable(&self) -> bool {
        matches!(self, Self::Nested(_) | Self::Blocks(_))
    }

    pub fn is_nested(&self) -> bool {
        matches!(self, Self::Nested(_))
    }

    pub fn is_typing(&self) -> bool {
        matches!(self, Self::Typing(_))
    }

    /// Whether a checker reads it, and must see every line once.
    pub fn is_checked(&self) -> bool {
        matches!(self, Self::Checking | Self::Typing(_))
    }

    /// Whether it runs as the user's program, and so must cost nothing.
    pub fn is_shipped(&self) -> bool {
        matches!(
            self,
            Self::Running
                | Self::Building(_)
                | Self::Embedded(_)
                | Self::Tracing(..)
                | Self::Watching(_)
        )
    }

    /// Whether a value gets a variable only where a program could tell the difference.
    pub fn is_thrifty(&self) -> bool {
        self.is_shipped() || matches!(self, Self::Excerpt)
    }

    /// Whether each stage of `pipeline` reports or shows its value.
    pub fn follows(&self, pipeline: &Pipeline) -> bool {
        matches!(self, Self::Watching(_))
            || self.hooks().is_some_and(|hooks| hooks.follows(pipeline.stages[0].id.pipeline))
    }

    pub fn keeps_lines(&self) -> bool {
        !self.is_readable() && !matches!(self, Self::Excerpt)
    }

    pub fn has_temporaries(&self) -> bool {
        !matches!(self, Self::Typing(_) | Self::Blocks(_))
    }

    pub fn invocations(&self) -> Invocations {
        match self {
            Self::Nested(invocations) => *invocations,
            Self::Typing(_) => Invocations::Expanded,
            _ => Invocations::Folded,
        }
    }

    pub fn hooks(&self) -> Option<&Hooks> {
        if let Self::Tracing(hooks, _) = self { Some(hooks) } else { None }
    }
}
