//! Parsing, and the tree that every later layer reads.
//!
//! Tree-sitter's tree is copied once into a [`Tree`], which has parent links, groups pipelines as
//! the dialect does, and is known to be shallow enough to recurse on.

mod assertions;
mod attachment;
mod build;
mod comments;
mod grammar;
mod halves;
mod kind;
mod limits;
mod parser;
mod precedence;
mod regroup;
mod restore;
mod reuse;
mod runaway;
mod stop;
mod tree;
mod views;

pub use assertions::{can_name_capture, is_type_word, type_words};
pub use attachment::without_leading_comments;
pub use grammar::Grammar;
pub use halves::middle;
pub use kind::{Field, Kind};
pub use limits::{Exceeded, Limit, MAX_SOURCE_BYTES};
pub use parser::{LARGE_TEXT_BYTES, Parsed, has_error, parse, reparse};
pub use precedence::Precedence;
pub use regroup::Grouping;
pub use stop::StopFinder;
pub use tree::{Node, NodeId, Tree};
pub use views::decode_escapes;
