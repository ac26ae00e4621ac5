//! The built binary, from outside. One crate, so that it is linked once.

mod cases;
mod check;
mod desugar;
mod documents;
mod evaluation;
mod evaluation_server;
mod examples;
mod protocol;
mod random_edits;
mod rendering;
mod requests;
mod settings;
mod support;
mod usage;
