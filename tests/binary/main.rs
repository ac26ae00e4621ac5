//! The built binary, from outside. One crate, so that it is linked once.

mod evaluation;
mod evaluation_server;
mod support;
mod usage;
