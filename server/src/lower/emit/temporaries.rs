//! The variables that hold topics, captures and a composite's constants.

use super::{Emitter, Mark, Shape};
use crate::syntax::{Field, Kind, Node, Precedence};

/// Engines parse `a = b = c` by recursion.
const MAX_CHAINED: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct TemporaryId(usize);

pub struct Temporary {
    name: String,
    made_at: Depths,
    /// Whether a closure reads it.
    is_held: bool,
    /// Whether JSX reads it. Some compilers, Solid's for one, make closures of that.
    is_in_jsx: bool,
    sharing: Sharing,
}

/// Whether later statements of the same block may use a temporary too.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sharing {
    Never,
    OnceDeclared,
    Declared,
}

#[derive(Clone, Copy)]
struct Depths {
    functions: usize,
    jsx: usize,
}

impl<'m> Emitter<'m> {
    pub fn new_temporary(&mut self, hint: Option<&str>) -> TemporaryId {
        let name = self.fresh_name(hint);
        self.temporary_named(name)
    }

    pub(super) fn temporary_named(&mut self, name: String) -> TemporaryId {
        let id = TemporaryId(self.temporaries.len());
        let made_at =
            Depths { functions: self.position.function_depth, jsx: self.position.jsx_depth };
        self.temporaries.push(Temporary {
            name,
            made_at,
            is_held: false,
            is_in_jsx: false,
            sharing: Sharing::Never,
        });
        self.hand_to_host(vec![id]);
        id
    }

    /// A temporary that an earlier statement of the block has declared and is done with, or a new one.
    pub(super) fn shared_temporary(&mut self) -> TemporaryId {
        if self.is_in_sharing_statement()
            && let Some(id) = self.spares.pop()
        {
            self.hand_to_host(vec![id]);
            return id;
        }
        let id = self.new_temporary(None);
        self.temporaries[id.0].sharing = Sharing::OnceDeclared;
        id
    }

    /// Offers the temporaries of a finished statement to those after it.
    pub(super) fn share(&mut self, temporaries: &[TemporaryId]) {
        for &id in temporaries {
            if self.temporaries[id.0].sharing != Sharing::Never && !self.is_kept(id) {
                self.temporaries[id.0].sharing = Sharing::Declared;
                self.spares.push(id);
            }
        }
    }

    pub(super) fn is_declared(&self, id: TemporaryId) -> bool {
        self.temporaries[id.0].sharing == Sharing::Declared
    }

    pub fn fresh_name(&mut self, hint: Option<&str>) -> String {
        match self.output.is_readable() {
            true => self.names.readable(hint.unwrap_or("value")),
            false => self.names.generated(hint),
        }
    }

    pub fn has_made_temporaries(&self) -> bool {
        !self.temporaries.is_empty()
    }

    pub fn write_temporary(&mut self, node: Node, id: TemporaryId) -> Shape {
        let temporary = &mut self.temporaries[id.0];
        temporary.is_held |= self.position.function_depth > temporary.made_at.functions;
        temporary.is_in_jsx |= self.position.jsx_depth > temporary.made_at.jsx;
        self.out.write(node.span(), &temporary.name);
        Some(Precedence::Member)
    }

    pub fn name_list(&self, temporaries: &[TemporaryId]) -> String {
        self.joined_names(temporaries, ", ")
    }

    fn joined_names(&self, temporaries: &[TemporaryId], separator: &str) -> String {
        let names: Vec<_> =
            temporaries.iter().map(|id| self.temporaries[id.0].name.as_str()).collect();
        names.join(separator)
    }

    pub(super) fn any_held(&self, temporaries: &[TemporaryId]) -> bool {
        temporaries.iter().any(|id| self.temporaries[id.0].is_held)
    }

    /// Whether it may be read after its stage has ended.
    pub(super) fn is_kept(&self, id: TemporaryId) -> bool {
        self.temporaries[id.0].is_held || self.temporaries[id.0].is_in_jsx
    }

    /// Lets go of the values of the construct written since `mark`: of all of them at the top
    /// level, and of all but one in a function that goes on.
    pub(super) fn release(&mut self, node: Node, mark: Mark, temporaries: &[TemporaryId]) -> Shape {
        (self.output.is_shipped() && !self.is_debugged()).then_some(())?;
        let free: Vec<_> = temporaries.iter().copied().filter(|&it| !self.is_kept(it)).collect();
        let (first, others) = free.split_first()?;
        let clearing = |ids: &[TemporaryId]| {
            let each = ids.chunks(MAX_CHAINED).map(|it| self.joined_names(it, " = ") + " = void 0");
            each.collect::<Vec<_>>().join(", ")
        };
        let whole = node.with_parentheses();
        let is_returned = node.is(Kind::DefBody)
            || (whole.parent_kind() == Kind::Return && !goes_on_after_return(whole))
            || (whole.field() == Field::Body && whole.parent_kind() == Kind::Arrow);
        // A script has the value of its last statement, and an evaluation reports it.
        let is_unused = whole.parent_kind() == Kind::ExpressionStatement
            && self.model.is_module()
            && self.output.hooks().is_none();
        let (before, after) = if self.position.function_depth > 0 {
            (!others.is_empty() && (!is_returned || self.is_expanding())).then_some(())?;
            let result = self.name_list(&[*first]);
            // The assignment would name an anonymous function.
            let (open, close) =
                if self.could_be_anonymous_function(node) { ("(0, ", ")") } else { ("", "") };
            (format!("({result} = {open}"), format!("{close}, {}, {result})", clearing(others)))
        } else if is_unused {
            ("(".to_owned(), format!(", {})", clearing(&free)))
        } else if node.is_used_as_reference() {
            ("(0, [".to_owned(), format!(", {}][0])", clearing(&free)))
        } else {
            ("[".to_owned(), format!(", {}][0]", clearing(&free)))
        };
        self.out.insert(mark, node.span(), before);
        self.text(node, &after, Precedence::Member)
    }
}

/// Whether the function still has a `finally` to run, or an iterator's end to await.
fn goes_on_after_return(value: Node) -> bool {
    value.ancestors().take_while(|it| !it.is_deferred()).any(|it| {
        let last_part = it.children().next_back().and_then(|it| it.children().next());
        last_part.is_some_and(|it| it.is_token("finally"))
            || (it.is(Kind::ForIn) && it.token("await").is_some())
    })
}
