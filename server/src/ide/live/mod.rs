//! Values in place: where an evaluation is offered, and where its results stand.

mod hints;
mod hover;
mod lenses;
mod line_end;
mod values;

pub use hints::hints;
pub use hover::hover;
pub use lenses::lenses;
pub use line_end::line_end;
pub use values::{Outcome, Values};

#[cfg(test)]
mod tests;
