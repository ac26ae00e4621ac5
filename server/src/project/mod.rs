//! The user's files: finding them, reading them, and choosing their dialect.

mod babel;
mod dialect;
mod files;
mod folders;
mod guess;
mod imported;
mod importers;
mod missing;
pub mod moving;
mod packages;
mod paths;
mod pipe_toml;
mod resolve;
mod source;
pub mod specifiers;
mod stamp;
mod tsconfig;
mod write;

#[cfg(fuzzing)]
pub use babel::read_babel_configuration;
pub use dialect::{
    Choice, Overrides, Reason, choice_for, choose_dialect, options_for, sound_options_for,
};
pub use files::{
    Found, Unreadable, files_in, find_files, find_sources, first_files_in, small_sources_in,
};
pub use folders::{
    configuration_changed, configuration_files, configuration_names, forget_configuration,
    forget_weak_guess,
};
pub use imported::Imported;
pub use importers::Importers;
pub use missing::{ImportChecker, without_repeats};
pub use packages::Installed;
pub use paths::{node_format, real_path};
pub use resolve::Resolver;
pub use source::{ReadError, is_standard_input, read_as_opened, read_source, read_stored_source};
pub use stamp::Stamp;
pub use tsconfig::{Owners, erasure_files, erasure_for};
pub use write::{rewrite_source, write_whole};
