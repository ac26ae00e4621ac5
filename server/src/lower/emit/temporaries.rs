//! Where the variables that hold topics and captures are declared.
//!
//! A closure must keep the value of the run that made it, so a variable has to be fresh each time
//! its pipeline runs. A `let` before the statement is, wherever the pipeline runs once for each run
//! of that statement. Elsewhere something is added: braces, a block body, or an arrow function.

use super::{Emitter, Shape};
use crate::syntax::{Field, Kind, Node, Precedence};

#[derive(Clone, Copy, Debug)]
pub struct TemporaryId(usize);

#[derive(Default)]
pub struct Temporaries {
    all: Vec<Temporary>,
    /// The places that are open, each with the temporaries that it has yet to declare.
    hosts: Vec<Host>,
}

struct Temporary {
    name: String,
    function_depth: usize,
    /// Whether a closure reads it.
    is_held: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Statement,
    /// A loop's body without braces.
    LoopBody,
    /// A part of a loop's header that runs on every round.
    LoopHeader,
    /// An arrow function's expression body.
    ArrowBody,
    /// Parameters and class fields, which have no statement to declare in.
    Isolated,
    /// Code shown on its own.
    Fragment,
    /// The code that opened it writes the declaration.
    Custom,
}

impl Place {
    pub fn of(node: Node) -> Option<Self> {
        let parent = node.parent_kind();
        match node.field() {
            _ if node.is_listed_statement() => Some(Self::Statement),
            _ if node.is(Kind::Block) => None,
            Field::Body if parent == Kind::Arrow => Some(Self::ArrowBody),
            Field::Body if parent.is_loop() => Some(Self::LoopBody),
            Field::Condition | Field::Increment | Field::Left if parent.is_loop() => {
                Some(Self::LoopHeader)
            }
            _ => node.is_deferred().then_some(Self::Isolated),
        }
    }
}

struct Host {
    place: Place,
    temporaries: Vec<TemporaryId>,
}

impl<'m> Emitter<'m> {
    pub fn new_temporary(&mut self, hint: Option<&str>) -> TemporaryId {
        let name = self.fresh_name(hint);
        let id = TemporaryId(self.temporaries.all.len());
        self.temporaries.all.push(Temporary {
            name,
            function_depth: self.position.function_depth,
            is_held: false,
        });
        self.hand_to_host(vec![id]);
        id
    }

    pub fn fresh_name(&mut self, hint: Option<&str>) -> String {
        match self.output.is_readable() {
            true => self.names.readable(hint.unwrap_or("value")),
            false => self.names.generated(hint),
        }
    }

    pub fn has_made_temporaries(&self) -> bool {
        !self.temporaries.all.is_empty()
    }

    pub fn write_temporary(&mut self, node: Node, id: TemporaryId) -> Shape {
        let temporary = &mut self.temporaries.all[id.0];
        temporary.is_held |= self.position.function_depth > temporary.function_depth;
        self.out.write(node.span(), &temporary.name);
        Some(Precedence::Member)
    }

    /// Whether the innermost statement will begin with a declaration.
    pub fn will_declare(&self) -> bool {
        self.temporaries.hosts.last().is_some_and(|host| !host.temporaries.is_empty())
    }

    /// Runs `emit`, and gives the temporaries that it made to the caller to declare.
    pub fn collecting(&mut self, place: Place, emit: impl FnOnce(&mut Self)) -> Vec<TemporaryId> {
        self.temporaries.hosts.push(Host { place, temporaries: Vec::new() });
        emit(self);
        self.temporaries.hosts.pop().map(|host| host.temporaries).unwrap_or_default()
    }

    /// Emits `node` through `emit`, and declares the temporaries that this takes.
    pub fn hosted(&mut self, place: Place, node: Node<'m>, emit: impl FnOnce(&mut Self)) {
        let mark = self.out.mark();
        let temporaries = self.collecting(place, emit);
        if temporaries.is_empty() {
            return;
        }
        let names = self.name_list(&temporaries);
        let (before, after) = match place {
            // Scripts share their top level, where a second `let` of one name is an error.
            Place::Statement if node.parent_kind() == Kind::Program => {
                (format!("var {names}; "), "")
            }
            Place::Statement => (format!("let {names}; "), ""),
            Place::Fragment => (format!("let {names};\n"), ""),
            Place::ArrowBody => (format!("{{ let {names}; return "), "; }"),
            Place::LoopBody if self.any_held(&temporaries) => (format!("{{ let {names}; "), " }"),
            _ => return self.hand_to_host(temporaries),
        };
        self.out.insert(mark, node.span(), before);
        self.write(node, after);
    }

    /// Emits a pipeline or an expansion, inside a function of its own where nothing else can hold
    /// its temporaries.
    pub fn construct(&mut self, node: Node<'m>, emit: impl FnOnce(&mut Self) -> Shape) -> Shape {
        let place = self.temporaries.hosts.last().map(|host| host.place);
        if !matches!(place, Some(Place::Isolated | Place::LoopHeader)) {
            return emit(self);
        }
        let mark = self.out.mark();
        let mut shape = None;
        let temporaries = self.collecting(Place::Custom, |emitter| shape = emit(emitter));
        if temporaries.is_empty()
            || (place == Some(Place::LoopHeader) && !self.any_held(&temporaries))
        {
            self.hand_to_host(temporaries);
            return shape;
        }
        if !self.out.beginning(mark).starts_with('(') || shape < Some(Precedence::Assignment) {
            self.parenthesize(mark, node);
        }
        self.out.insert(mark, node.span(), format!("(({}) => ", self.name_list(&temporaries)));
        self.text(node, ")()", Precedence::Call)
    }

    pub fn name_list(&self, temporaries: &[TemporaryId]) -> String {
        let names: Vec<_> =
            temporaries.iter().map(|id| self.temporaries.all[id.0].name.as_str()).collect();
        names.join(", ")
    }

    fn any_held(&self, temporaries: &[TemporaryId]) -> bool {
        temporaries.iter().any(|id| self.temporaries.all[id.0].is_held)
    }

    fn hand_to_host(&mut self, temporaries: Vec<TemporaryId>) {
        if let Some(host) = self.temporaries.hosts.last_mut() {
            host.temporaries.extend(temporaries);
        }
    }
}
