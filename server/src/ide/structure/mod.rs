//! The shape of a file: its symbols, what folds, and how a selection grows.

mod folding;
mod search;
mod selection;
mod symbols;

pub use folding::{FoldKind, folds};
pub use search::Query;
pub use selection::selection_ranges;
pub use symbols::{Symbol, SymbolKind, symbols};

#[cfg(test)]
mod tests;
