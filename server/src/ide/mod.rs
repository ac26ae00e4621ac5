//! The editor's features, one a module: an analysis and an offset go in, plain data comes out.

pub mod actions;
pub mod colours;
pub mod completion;
pub mod detect;
pub mod format;
mod hover;
pub mod implicit_hints;
pub mod imports;
pub mod jsx;
pub mod live;
pub mod markdown;
pub mod navigation;
pub mod outline;
pub mod signature;
pub mod structure;
pub mod type_hints;

pub use hover::hover;

#[cfg(test)]
mod typescript_tests;
