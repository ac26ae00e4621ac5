//! Where a text departs from JavaScript, for tools that bring their own parser. The npm package
//! swaps each mark for plain code, and builds an ESTree from the result.

use serde::Serialize;

use crate::{
    analysis::Analysis,
    diagnostics::Code,
    model::{Meaning, Model, Pipeline, Step, Style},
    syntax::{Field, Kind, Node},
    text::Span,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Role {
    /// Empty, before the stages of a pipeline or a `def`.
    Stages,
    /// Empty, before `A if test else B`.
    Conditional,
    /// Empty, after either of those.
    End,
    /// `|>`, `|`, `if` or `else`
    Separator,
    As,
    Topic,
    DefTopic,
    Placeholder,
    Await,
    Throw,
    Def,
    /// The `=` of a `def`.
    Body,
    /// The `;` of a `def`, or where it would be.
    BodyEnd,
    Optional,
    Type,
    ReturnType,
    /// What else JavaScript lacks in a declaration's header.
    Punctuation,
    Composite,
    ParameterKind,
    /// A bare property name given to a composite.
    Attribute,
    /// An `attribute` parameter, where it names a property.
    AttributeUse,
    /// The `#` that begins a comment.
    Comment,
}

#[derive(Debug)]
pub struct Mark {
    pub role: Role,
    pub span: Span,
    /// For `Role::Stages`, one for each.
    pub steps: Vec<StepOutline>,
}

#[derive(Debug, Serialize)]
pub struct StepOutline {
    style: &'static str,
    /// The items of a fan-out, or the branches of a conditional.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    parts: Vec<StepOutline>,
}

/// In source order. Nothing for a text whose structure is not known.
pub fn marks(analysis: &Analysis) -> Option<Vec<Mark>> {
    let model = analysis.model();
    let root = model.tree.root();
    let mut codes = analysis.diagnostics().iter().map(|it| it.code);
    if root.is_broken() || codes.any(|it| it == Code::LimitExceeded) {
        return None;
    }
    let mut walk = Walk { model, marks: Vec::new() };
    walk.visit(root);
    for comment in model.tree.hash_comments_in(root.span()) {
        walk.mark(Role::Comment, Span::new(comment.start, comment.start + 1));
    }
    walk.marks.sort_by_key(|it| it.span.start);
    Some(walk.marks)
}

struct Walk<'m> {
    model: &'m Model,
    marks: Vec<Mark>,
}

impl Walk<'_> {
    fn mark(&mut self, role: Role, span: Span) {
        self.marks.push(Mark { role, span, steps: Vec::new() });
    }

    fn visit(&mut self, node: Node) {
        if let Some(role) = self.role(node) {
            return self.mark(role, node.span());
        }
        if self.model.is_plain(node) {
            return;
        }
        let start = Span::empty(node.span().start);
        let pipeline = self.model.pipeline(node);
        if let Some(pipeline) = pipeline {
            self.marks.push(Mark { role: Role::Stages, span: start, steps: steps(pipeline) });
        } else if node.is(Kind::ConditionalStage) {
            self.mark(Role::Conditional, start);
        }
        node.children().for_each(|child| self.visit(child));
        let end = Span::empty(node.children().next_back().unwrap_or(node).span().end);
        if pipeline.is_some() || node.is(Kind::ConditionalStage) {
            self.mark(Role::End, end);
        } else if node.is(Kind::Def) && node.token(";").is_none() {
            self.mark(Role::BodyEnd, end);
        }
    }

    fn role(&self, node: Node) -> Option<Role> {
        let is_bare_await = || {
            let stage = self.model.stage_around(node);
            stage.is_some_and(|it| matches!(it.step.style, Style::Await))
        };
        Some(match (node.kind(), node.parent_kind(), node.field()) {
            (Kind::Topic, ..) => Role::Topic,
            (Kind::Placeholder, ..) => Role::Placeholder,
            (Kind::Token, Kind::Def | Kind::DefParameter, _) if node.is_token(":") => {
                Role::Punctuation
            }
            (_, Kind::Def, Field::ReturnType) => Role::ReturnType,
            (_, Kind::DefParameter | Kind::CompositeParameter, Field::Type) => Role::Type,
            (_, Kind::CompositeParameter, Field::Kind) => Role::ParameterKind,
            (_, Kind::Stage, _) if node.text() == "await" && is_bare_await() => Role::Await,
            (Kind::Token, parent, _) => return token_role(node, parent),
            (kind, ..) => match self.model.meaning(node)? {
                Meaning::Topic { .. } | Meaning::UnboundTopic => Role::DefTopic,
                Meaning::Attribute => Role::Attribute,
                Meaning::Parameter { .. } if kind == Kind::PropertyName => Role::AttributeUse,
                _ => return None,
            },
        })
    }
}

fn token_role(token: Node, parent: Kind) -> Option<Role> {
    Some(match (token.text(), parent) {
        (_, Kind::Pipeline | Kind::DefBody | Kind::ConditionalStage) => Role::Separator,
        ("as", Kind::Stage) => Role::As,
        ("throw", Kind::Throw) => Role::Throw,
        ("def", Kind::Def) => Role::Def,
        ("=", Kind::Def) => Role::Body,
        (";", Kind::Def) => Role::BodyEnd,
        ("?", Kind::DefParameter) => Role::Optional,
        ("->", Kind::Def) | ("<" | ">", Kind::CompositeParameter) => Role::Punctuation,
        ("composite", Kind::Composite) => Role::Composite,
        _ => return None,
    })
}

fn steps(pipeline: &Pipeline) -> Vec<StepOutline> {
    let written = pipeline.stages.iter().skip(usize::from(pipeline.is_def));
    written.map(|it| outline(&it.step)).collect()
}

fn outline(step: &Step) -> StepOutline {
    let (style, parts): (_, &[Step]) = match &step.style {
        Style::Asserted(inner) => return outline(inner),
        Style::Head => ("head", &[]),
        Style::TacitFunction => ("tacit", &[]),
        Style::TacitConstructor => ("constructor", &[]),
        Style::Topical | Style::TopicMissing | Style::NeedsParentheses => ("topical", &[]),
        Style::Partial => ("partial", &[]),
        Style::Await => ("await", &[]),
        Style::TopicFirst => ("topic-first", &[]),
        Style::FanOut(items) => ("fan-out", items),
        Style::Conditional(branches) => ("conditional", &branches[..]),
    };
    StepOutline { style, parts: parts.iter().map(outline).collect() }
}
