//! Values in place: where an evaluation is offered, and where its results stand.

mod ageing;
mod hints;
mod hover;
mod kept;
mod lenses;
mod line_end;
mod series;
mod values;

pub use hints::hints;
pub use hover::hover;
pub use kept::{Kept, Stepper};
pub use lenses::lenses;
pub use line_end::line_end;
pub use series::{Run, Series};
pub use values::{Finding, Outcome, Values};

#[cfg(test)]
mod tests;
