//! The built binary, from outside. One crate, so that it is linked once.

mod support;
mod usage;
