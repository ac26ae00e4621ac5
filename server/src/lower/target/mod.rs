//! What differs for building, checking, the embedded engine, tracing and typing.

mod building;
mod checking;
mod debugging;
mod locations;
mod mask;
mod quickjs;
mod recording;
mod tracing;
mod typing;
mod watching;

pub use building::{Specifiers, for_building};
pub use checking::for_checking;
pub use debugging::for_debugging;
pub use locations::BUILT_EXTENSIONS;
pub use mask::mask;
pub use quickjs::{RoundLabels, for_quickjs};
pub use recording::{Surroundings, for_recording};
pub use tracing::{Hooks, Probe, Probed, closed_expression, probe};
pub use typing::{GENERATED, Typed, Typing, typed, typed_for_tsc, typed_with_probes};
pub use watching::Watch;
