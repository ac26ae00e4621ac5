//! What the source means. Each stage's style and each name's meaning is decided here, once, and
//! diagnostics, lowering and the editor's features read the record.

mod build;
mod composite;
mod dialect;
mod file_type;
mod host;
mod order;
mod pipeline;
mod properties;
mod scopes;
mod settled;
mod style;
mod type_scopes;
mod variables;

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

pub use composite::{Argument, Callee, Composite, Invocation, Parameter, ParameterKind};
pub use dialect::{Dialect, Options, TopicToken};
pub use file_type::{FileKind, FileType};
pub use host::Host;
pub use order::{Effect, greatest};
pub use pipeline::{Pipeline, Stage, StageId, Step, Style};
pub use properties::AssignedProperties;
pub use scopes::{Binding, BindingKind, Scopes};
pub use style::{hides_topic, is_def_step};
pub use variables::Variables;

use crate::{
    syntax::{Kind, Node, NodeId, Tree},
    text::LineIndex,
};

/// What a topic or a name stands for, where that is not plain JavaScript's business.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The value that enters `stage`.
    Topic {
        stage: StageId,
    },
    UnboundTopic,
    /// A topic behind a function or class body, in the dialect `smart`.
    HiddenTopic,
    /// A topic token that the dialect lacks.
    ForeignTopic,
    Capture {
        made_by: StageId,
        is_forward: bool,
    },
    Composite {
        index: usize,
    },
    Parameter {
        composite: usize,
        index: usize,
    },
    /// A bare property name given to a composite.
    Attribute,
}

#[derive(Debug)]
pub struct Model {
    pub tree: Tree,
    pub lines: LineIndex,
    pub options: Options,
    /// In source order, each before those inside it.
    pub pipelines: Vec<Pipeline>,
    pub composites: Vec<Composite>,
    /// One invocation from each cycle of composites, with the composite that it leads back to.
    pub cycles: Vec<(NodeId, usize)>,
    /// Each `def`, composite and piece of another proposal's syntax, in source order.
    pub constructs: Vec<NodeId>,
    pipeline_of: FxHashMap<NodeId, usize>,
    meanings: FxHashMap<NodeId, Meaning>,
    invocations: FxHashMap<NodeId, Invocation>,
    /// The names that have a meaning, and every node around one.
    holds_meaning: FxHashSet<NodeId>,
    scopes: OnceLock<Scopes>,
    variables: OnceLock<Variables>,
    writes: OnceLock<settled::Writes>,
    is_module: OnceLock<bool>,
    has_dynamic_scope: OnceLock<bool>,
    assigned_properties: OnceLock<AssignedProperties>,
}

impl Model {
    pub fn text(&self) -> &str {
        self.tree.text()
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        self.tree.node(id)
    }

    /// Built on first use: pipelines without captures never need it.
    pub fn scopes(&self) -> &Scopes {
        self.scopes.get_or_init(|| Scopes::new(&self.tree, self.options.grammar.has_types()))
    }

    pub fn variables(&self) -> &Variables {
        self.variables.get_or_init(|| Variables::new(self))
    }

    pub fn assigned_properties(&self) -> &AssignedProperties {
        self.assigned_properties.get_or_init(|| AssignedProperties::new(self))
    }

    pub fn meaning(&self, node: Node) -> Option<Meaning> {
        self.meanings.get(&node.id()).copied()
    }

    pub fn meanings(&self) -> impl Iterator<Item = (Node<'_>, Meaning)> {
        self.meanings.iter().map(|(&id, &meaning)| (self.node(id), meaning))
    }

    /// `node` is a call, or the name in a tacit stage.
    pub fn invocation(&self, node: Node) -> Option<&Invocation> {
        self.invocations.get(&node.id())
    }

    /// Whether `node` is JavaScript through and through, and can be copied as it stands.
    pub fn is_plain(&self, node: Node) -> bool {
        !node.has_pipe_syntax() && !node.is_broken() && !self.holds_meaning.contains(&node.id())
    }

    /// `node` is a pipeline, or the body of a `def`.
    pub fn pipeline(&self, node: Node) -> Option<&Pipeline> {
        self.pipeline_of.get(&node.id()).map(|&index| &self.pipelines[index])
    }

    pub fn stage(&self, id: StageId) -> &Stage {
        &self.pipelines[id.pipeline].stages[id.index]
    }

    /// The innermost head or stage that holds `node`.
    pub fn stage_around(&self, node: Node) -> Option<&Stage> {
        let stage = node.ancestors().find(|it| it.is(Kind::Stage))?;
        let stages = &self.pipeline(stage.parent()?)?.stages;
        let start = |it: &Stage| self.node(it.node).span().start;
        stages.get(stages.partition_point(|it| start(it) < stage.span().start))
    }

    /// The innermost pipeline or `def` at a cursor.
    pub fn pipeline_at(&self, offset: usize) -> Option<&Pipeline> {
        self.pipelines.iter().rfind(|it| it.whole(&self.tree).span().touches(offset))
    }

    /// How the topic is written in the stages of `pipeline`.
    pub fn topic_text(&self, pipeline: &Pipeline) -> &'static str {
        let token = self.options.dialect.topic().unwrap_or(TopicToken::Hash);
        if pipeline.is_def { "$$" } else { token.text() }
    }
}
