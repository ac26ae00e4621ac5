//! The built binary, from outside. One crate, so that it is linked once.

mod actions;
mod build;
mod cases;
mod check;
mod colours;
mod completion;
mod configuration;
mod desugar;
mod documents;
mod evaluation;
mod evaluation_server;
mod examples;
mod format;
mod limits;
mod live_values;
mod navigation;
mod protocol;
mod random_edits;
mod rendering;
mod requests;
mod saved_files;
mod settings;
mod soak;
mod support;
mod usage;
