//! Where temporaries are declared.
//!
//! A closure must keep the value of the run that made it, so a variable has to be fresh each time
//! its pipeline runs. A `let` before the statement is, wherever the pipeline runs once for each run
//! of that statement. Elsewhere something is added: braces, a block body, or an arrow function.

use super::{Emitter, Mark, Shape, TemporaryId};
use crate::syntax::{Field, Kind, Node, Precedence};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Statement,
    /// A statement whose declaration reaches those after it, and runs before them.
    SharingStatement,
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
    /// A pipeline or an expansion that is in no other.
    Construct,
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

/// An open place, with the temporaries that it has yet to declare.
pub struct Host {
    place: Place,
    temporaries: Vec<TemporaryId>,
}

impl<'m> Emitter<'m> {
    /// Whether the innermost statement will begin with a declaration.
    pub(super) fn will_declare(&self) -> bool {
        self.hosts
            .last()
            .is_some_and(|host| host.temporaries.iter().any(|&it| !self.is_declared(it)))
    }

    pub(super) fn is_in_sharing_statement(&self) -> bool {
        let host = self.hosts.iter().rfind(|it| it.place != Place::Construct);
        host.is_some_and(|it| it.place == Place::SharingStatement)
    }

    /// Runs `emit`, and gives the temporaries that it made to the caller to declare.
    pub(super) fn collecting(
        &mut self,
        place: Place,
        emit: impl FnOnce(&mut Self),
    ) -> Vec<TemporaryId> {
        self.hosts.push(Host { place, temporaries: Vec::new() });
        emit(self);
        self.hosts.pop().map(|host| host.temporaries).unwrap_or_default()
    }

    /// Emits `node` through `emit`, and declares the temporaries that this takes.
    pub fn hosted(&mut self, place: Place, node: Node<'m>, emit: impl FnOnce(&mut Self)) {
        self.watched_place(place, node, |emitter| emitter.declaring(place, node, emit));
    }

    fn declaring(&mut self, place: Place, node: Node<'m>, emit: impl FnOnce(&mut Self)) {
        // Nothing may come between a comment and what it describes.
        let above = self.above_comments.take().filter(|(id, _)| *id == node.id()).map(|it| it.1);
        let is_top_level = place == Place::Statement && node.parent_kind() == Kind::Program;
        let opens_file = above.is_some() && is_top_level && node.previous_sibling().is_none();
        // The top level of a script is that of every other script on the page.
        let is_shared = is_top_level && self.output.is_shipped() && !self.model.is_module();
        let takes_block = !opens_file
            && !matches!(node.kind(), Kind::Lexical | Kind::ClassDeclaration | Kind::Enum);
        let is_isolated = is_shared && !takes_block && !depends_on_function(node);
        let mark = self.out.mark();
        // At the top level, a bundler would keep every statement that assigns a variable in use.
        let shares = place == Place::Statement && node.parent_kind() == Kind::Block;
        let host = match () {
            () if is_isolated => Place::Isolated,
            () if shares => Place::SharingStatement,
            () => place,
        };
        let used = self.collecting(host, emit);
        let temporaries: Vec<_> =
            used.iter().copied().filter(|&it| !self.is_declared(it)).collect();
        if shares {
            self.share(&used);
        }
        if temporaries.is_empty() {
            return;
        }
        let names = self.name_list(&temporaries);
        let (before, after) = match place {
            Place::Statement if is_shared && takes_block => (format!("{{ let {names};"), " }"),
            Place::Statement if opens_file => {
                let end = if node.text().ends_with(';') { "" } else { ";" };
                return self.write(node, &format!("{end} var {names};"));
            }
            Place::Statement if is_top_level => (format!("var {names};"), ""),
            Place::Statement => (format!("let {names};"), ""),
            Place::Fragment => {
                return self.out.insert(mark, node.span(), format!("let {names};\n"));
            }
            Place::ArrowBody if above.is_some() => (format!("{{ let {names}; return ("), "); }"),
            Place::ArrowBody => (format!("{{ let {names}; return"), "; }"),
            Place::LoopBody if self.any_held(&temporaries) => (format!("{{ let {names};"), " }"),
            _ => return self.hand_to_host(temporaries),
        };
        let end_of_previous =
            if place == Place::Statement && node.follows_open_statement() { ";" } else { "" };
        match above {
            Some(above) => {
                self.out.insert(above, node.span(), format!("{end_of_previous} {before}"))
            }
            None => self.out.insert(mark, node.span(), format!("{before} ")),
        }
        self.write(node, after);
    }

    /// Emits a pipeline or an expansion, inside a function of its own where nothing else can hold
    /// its temporaries.
    pub fn construct(&mut self, node: Node<'m>, emit: impl FnOnce(&mut Self) -> Shape) -> Shape {
        let place = self.hosts.last().map(|host| host.place);
        if place == Some(Place::Construct) {
            return emit(self);
        }
        let mark = self.out.mark();
        let mut shape = None;
        let temporaries = self.collecting(Place::Construct, |emitter| shape = emit(emitter));
        // A loop hands its temporaries on to its statement.
        let mut outward = self.hosts.iter().rev().map(|host| host.place);
        let declaring = outward.find(|it| !matches!(it, Place::LoopBody | Place::LoopHeader));
        let needs_function = match place {
            // A framework would take a variable outside for the component's state.
            _ if self.is_apart_from_statement(node) => !temporaries.is_empty(),
            _ if declaring == Some(Place::Isolated) => !temporaries.is_empty(),
            Some(Place::LoopHeader) => self.any_held(&temporaries),
            _ => false,
        };
        if needs_function {
            return self.enclose(node, mark, shape, &temporaries);
        }
        let shape = self.release(node, mark, &temporaries).or(shape);
        self.hand_to_host(temporaries);
        shape
    }

    fn is_apart_from_statement(&self, node: Node) -> bool {
        self.output.is_shipped()
            && !node.is(Kind::DefBody)
            && self.model.is_framework_run(node)
            && !depends_on_function(node)
    }

    fn enclose(
        &mut self,
        node: Node,
        mark: Mark,
        shape: Shape,
        temporaries: &[TemporaryId],
    ) -> Shape {
        if !self.out.beginning(mark).starts_with('(') || shape < Some(Precedence::Assignment) {
            self.parenthesize(mark, node);
        }
        self.out.insert(mark, node.span(), format!("(({}) => ", self.name_list(temporaries)));
        self.text(node, ")()", Precedence::Call)
    }

    pub(super) fn hand_to_host(&mut self, temporaries: Vec<TemporaryId>) {
        if let Some(host) = self.hosts.last_mut() {
            host.temporaries.extend(temporaries);
        }
    }
}

/// Whether an arrow function around a part of `statement` could change its meaning. A direct
/// `eval` can declare a variable in the function around it.
fn depends_on_function(statement: Node) -> bool {
    let mut inside = statement.descendants_where(|it| !it.is_deferred());
    statement.suspension().is_some() || inside.any(Node::is_direct_eval)
}
