//! The editor's features, one a file: an analysis and an offset go in, plain data comes out.

mod hover;
mod markdown;

pub use hover::hover;
