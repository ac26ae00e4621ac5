//! The walk over the tree, and what all outputs share: the writer, names, pipelines, `def`s and
//! temporaries.

mod annotations;
mod comparisons;
mod def;
mod def_types;
mod droppable;
mod hosts;
mod lines;
mod loops;
mod names;
mod pipeline;
mod plan;
mod sequence;
mod temporaries;
mod walk;
mod writer;

use std::collections::{HashMap, HashSet};

pub use hosts::Place;
pub use names::{Names, unused_underscores};
pub use plan::RESERVED_IN_PLACES;
pub use temporaries::TemporaryId;
pub use writer::{Mark, Writer};

use self::{annotations::Annotations, hosts::Host, temporaries::Temporary};
use super::{Lowered, composite::Expansions, output::Output};
use crate::{
    model::Model,
    syntax::{Node, NodeId, Precedence},
};

/// How tightly the emitted text binds; `None` where it has the shape of its source.
pub type Shape = Option<Precedence>;

/// What stands for the value of a stage, or for a variable of a composite's body.
#[derive(Clone, Debug)]
pub enum Value {
    Temporary(TemporaryId),
    Text(String),
    /// The stage itself.
    Inline,
    /// The stage itself, with the comments and line breaks around it.
    Moved,
}

/// What is open around the text being written.
#[derive(Clone, Copy, Default)]
pub struct Position {
    /// Whether line breaks are left out, as in a composite's body.
    pub one_line: bool,
    /// How many functions are open in the output, and how many of those have their own `this`.
    pub function_depth: usize,
    pub this_depth: usize,
    pub jsx_depth: usize,
    /// Of the recursion.
    pub depth: usize,
}

pub struct Emitter<'m> {
    pub model: &'m Model,
    pub output: Output,
    pub out: Writer<'m>,
    pub names: Names<'m>,
    pub expansions: Expansions,
    temporaries: Vec<Temporary>,
    hosts: Vec<Host>,
    /// The temporaries that are declared in the innermost block, and free.
    spares: Vec<TemporaryId>,
    annotations: Annotations,
    /// The node about to be placed, and the place above the comments that describe it.
    above_comments: Option<(NodeId, Mark)>,
    /// The last top-level declaration asked about, and whether a bundler could drop it.
    droppable: Option<(NodeId, bool)>,
    position: Position,
    /// The nodes that are plain JavaScript, and are edited all the same.
    visited: HashSet<NodeId>,
    /// Those that need parentheses.
    comparisons: rustc_hash::FxHashSet<NodeId>,
    /// The variables that hold the destructured parameters of a `def` whole.
    whole_parameters: HashMap<NodeId, String>,
}

impl<'m> Emitter<'m> {
    pub fn new(model: &'m Model, output: Output) -> Self {
        let comparisons = comparisons::mistakable_comparisons(model);
        let mut visited = HashSet::new();
        for &id in &comparisons {
            model.node(id).ancestors().all(|it| visited.insert(it.id()));
        }
        Self {
            model,
            comparisons,
            annotations: if output.is_thrifty() || output.is_typing() {
                Annotations::of(model)
            } else if output.is_nested() {
                Annotations::attached(model)
            } else {
                Annotations::default()
            },
            output,
            out: Writer::new(model.text()),
            names: Names::new(model),
            expansions: Expansions::new(model),
            temporaries: Vec::new(),
            hosts: Vec::new(),
            spares: Vec::new(),
            above_comments: None,
            droppable: None,
            position: Position::default(),
            visited,
            whole_parameters: HashMap::new(),
        }
    }

    pub fn file(mut self) -> Lowered {
        self.program();
        self.out.finish()
    }

    pub fn program(&mut self) {
        self.children(self.model.tree.root());
        self.declare_accessors();
    }

    pub fn fragment(mut self, node: Node<'m>, emit: impl FnOnce(&mut Self) -> Shape) -> String {
        self.hosted(Place::Fragment, node, |emitter| {
            emit(emitter);
        });
        self.out.finish().text
    }

    /// Keeps `node` from being copied as it stands.
    pub fn visit(&mut self, node: Node) {
        node.ancestors().all(|it| self.visited.insert(it.id()));
    }

    /// What the next node declares then stands below its comments, and so inside what is put around it.
    pub fn forget_comments_above(&mut self) {
        self.above_comments = None;
    }

    pub fn position(&self) -> Position {
        self.position
    }

    pub fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.at(Position { depth: self.position.depth + 1, ..self.position }, work)
    }

    pub fn with_one_line<T>(&mut self, one_line: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        self.at(Position { one_line, ..self.position }, work)
    }

    pub fn in_function<T>(&mut self, has_own_this: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let function_depth = self.position.function_depth + 1;
        let this_depth = self.position.this_depth + usize::from(has_own_this);
        self.at(Position { function_depth, this_depth, ..self.position }, work)
    }

    fn at<T>(&mut self, position: Position, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.position, position);
        let result = work(self);
        self.position = outer;
        result
    }
}
