//! How tightly expressions bind, for code that moves one to a new place.

use super::{Field, Kind, Node, without_leading_comments};

/// From loosest to tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Sequence,
    Assignment,
    Pipeline,
    Conditional,
    Coalesce,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Relation,
    Shift,
    Sum,
    Product,
    Power,
    Unary,
    Update,
    /// `new C` without arguments, an optional chain, or a number: not safe before `.` or `(`.
    Open,
    Call,
    Member,
}

impl Precedence {
    pub(super) fn of_operator(operator: &str) -> Self {
        match operator {
            "??" => Self::Coalesce,
            "||" => Self::Or,
            "&&" => Self::And,
            "|" => Self::BitOr,
            "^" => Self::BitXor,
            "&" => Self::BitAnd,
            "==" | "!=" | "===" | "!==" => Self::Equality,
            "<<" | ">>" | ">>>" => Self::Shift,
            "+" | "-" => Self::Sum,
            "*" | "/" | "%" => Self::Product,
            "**" => Self::Power,
            _ => Self::Relation,
        }
    }

    fn tighter(self) -> Self {
        use Precedence::*;
        const LEVELS: [Precedence; 11] =
            [Or, And, BitOr, BitXor, BitAnd, Equality, Relation, Shift, Sum, Product, Power];
        LEVELS.into_iter().find(|&level| level > self).unwrap_or(Unary)
    }
}

impl Node<'_> {
    pub fn precedence(self) -> Precedence {
        use Kind::*;
        match self.kind() {
            Sequence => Precedence::Sequence,
            Assignment | AugmentedAssignment | Arrow | Yield => Precedence::Assignment,
            Pipeline => Precedence::Pipeline,
            Ternary | ConditionalStage => Precedence::Conditional,
            // A type would take in a `|`, `&` or `<` after it.
            Assertion | Instantiation => Precedence::Coalesce,
            Binary if self.ends_in_type() => Precedence::Coalesce,
            Binary => Precedence::of_operator(self.operator()),
            Unary | Await | Throw | AngleAssertion => Precedence::Unary,
            Update => Precedence::Update,
            Number | JsxElement | JsxSelfClosing => Precedence::Open,
            New if self.child(Field::Arguments).is_none() => Precedence::Open,
            Call | Member | Subscript | NonNull => self.chain_precedence(),
            _ => Precedence::Member,
        }
    }

    /// As [`Node::precedence`], where a call may have taken the place of the chain's first link.
    pub fn edited_precedence(self) -> Precedence {
        match self.kind() {
            Kind::Member | Kind::Subscript | Kind::NonNull => {
                self.precedence().min(Precedence::Call)
            }
            _ => self.precedence(),
        }
    }

    fn ends_in_type(self) -> bool {
        let last = self.children().next_back();
        last.is_some_and(|it| {
            it.is(Kind::Assertion)
                || (it.is(Kind::Binary) && it.operator() != "**" && it.ends_in_type())
        })
    }

    fn chain_precedence(self) -> Precedence {
        let links =
            std::iter::successors(Some(self), |link| link.children().next()).take_while(|link| {
                use Kind::*;
                matches!(link.kind(), Call | Member | Subscript | NonNull | Instantiation)
            });
        let precedence = |link: Node| {
            if link.is_optional() {
                Precedence::Open
            } else if link.kind() == Kind::Call {
                Precedence::Call
            } else {
                Precedence::Member
            }
        };
        links.map(precedence).min().unwrap_or(Precedence::Member)
    }

    /// The loosest expression that can replace this one without parentheses.
    pub fn required_precedence(self) -> Precedence {
        use Kind::*;
        let Some(parent) = self.parent() else { return Precedence::Sequence };
        match (parent.kind(), self.field()) {
            (Parenthesized | ExpressionStatement | Return | ThrowStatement | Substitution, _)
            | (Subscript, Field::Index) => Precedence::Sequence,
            (New, _) => Precedence::Member,
            (Member | Subscript, Field::Object) | (NonNull | Instantiation, _)
                if self.begins_constructor() =>
            {
                Precedence::Member
            }
            (Call | Member | Subscript | ClassHeritage | Update | NonNull | Instantiation, _)
            | (Assignment | AugmentedAssignment, Field::Left) => Precedence::Call,
            (Unary | Await | Throw | AngleAssertion, _) => Precedence::Unary,
            (Assertion, _) => Precedence::Relation,
            (Ternary | ConditionalStage, Field::Condition) => Precedence::Coalesce,
            (Stage, _) => Precedence::Conditional,
            (Binary, side) => match (Precedence::of_operator(parent.operator()), side) {
                // `??` does not mix with `||` or `&&`, nor `**` with a sign.
                (Precedence::Coalesce, _) => Precedence::BitOr,
                (Precedence::Power, Field::Left) => Precedence::Update,
                (level @ Precedence::Power, _) | (level, Field::Left) => level,
                (level, _) => level.tighter(),
            },
            _ => Precedence::Assignment,
        }
    }

    /// Whether `replacement` must be parenthesised to stand in this node's place.
    pub fn needs_parentheses(self, replacement: &str, precedence: Precedence) -> bool {
        let replacement = without_leading_comments(replacement);
        let opens_statement = ["{", "function", "class", "async ", "let["]
            .iter()
            .any(|it| replacement.starts_with(it));
        // A lone string would become a directive.
        let is_directive =
            replacement.starts_with(['"', '\'']) && self.parent_kind() == Kind::ExpressionStatement;
        precedence < self.required_precedence()
            || is_directive
            || (opens_statement && self.begins_statement_or_arrow_body())
            || (precedence <= Precedence::Relation && self.is_in_for_initializer())
    }

    /// Where a call would give its arguments to the `new`.
    fn begins_constructor(self) -> bool {
        let chain = self
            .ancestors()
            .find(|it| it.field() != Field::Object && !it.parent_kind().is_type_wrapper());
        chain.is_some_and(|it| it.parent_kind() == Kind::New)
    }

    fn begins_statement_or_arrow_body(self) -> bool {
        let start = self.span().start;
        self.ancestors().take_while(|node| node.span().start == start).any(|node| {
            matches!(node.parent_kind(), Kind::ExpressionStatement | Kind::Export)
                || (node.parent_kind() == Kind::Arrow && node.field() == Field::Body)
        })
    }

    /// Where `in` would be read as the start of `for (… in …)`.
    fn is_in_for_initializer(self) -> bool {
        use Kind::*;
        self.ancestors()
            .take_while(|node| !matches!(node.kind(), Block | Arguments | Parenthesized))
            .any(|node| node.field() == Field::Initializer)
    }
}
