//! One walk over Pipe's own constructs, which fills in the model.

mod invocations;

use std::{cell::RefCell, sync::OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    BindingKind, Composite, Dialect, Invocation, Meaning, Model, Options, ParameterKind, Pipeline,
    Scopes, Stage, StageId, Step, Style, TopicToken, composite,
    style::{self, DefReads},
};
use crate::{
    syntax::{Field, Kind, Node, NodeId, Tree},
    text::LineIndex,
};

impl Model {
    pub fn new(tree: Tree, options: Options) -> Self {
        let scopes = OnceLock::new();
        let mut builder = Builder::new(&tree, options, &scopes);
        builder.visit(tree.root());
        let Builder {
            pipelines, composites, constructs, pipeline_of, meanings, invocations, ..
        } = builder;

        let mut holds_meaning = FxHashSet::default();
        for name in meanings.keys().map(|&id| tree.node(id)) {
            let mut around = name.ancestors().take_while(|it| !it.has_pipe_syntax());
            around.all(|it| holds_meaning.insert(it.id()));
        }
        Self {
            lines: LineIndex::new(tree.text()),
            cycles: composite::cycles(&tree, &composites, &invocations),
            tree,
            options,
            pipelines,
            composites,
            constructs,
            pipeline_of,
            meanings,
            invocations,
            holds_meaning,
            scopes,
            variables: OnceLock::new(),
            writes: OnceLock::new(),
            is_module: OnceLock::new(),
            has_dynamic_scope: OnceLock::new(),
            assigned_properties: OnceLock::new(),
        }
    }
}

struct Builder<'t> {
    tree: &'t Tree,
    dialect: Dialect,
    has_types: bool,
    scopes: &'t OnceLock<Scopes>,
    pipelines: Vec<Pipeline>,
    composites: Vec<Composite>,
    constructs: Vec<NodeId>,
    pipeline_of: FxHashMap<NodeId, usize>,
    meanings: FxHashMap<NodeId, Meaning>,
    invocations: FxHashMap<NodeId, Invocation>,
    /// Whether each array is a fan-out, which takes a look at all its items.
    fan_outs: RefCell<FxHashMap<NodeId, bool>>,
    /// The only names that are worth resolving here.
    special_names: FxHashSet<String>,
    /// The stage whose topic `#` stands for.
    topic_stage: Option<StageId>,
    topic_is_hidden: bool,
}

impl<'t> Builder<'t> {
    fn new(tree: &'t Tree, options: Options, scopes: &'t OnceLock<Scopes>) -> Self {
        let has_keyword = memchr::memmem::find(tree.text().as_bytes(), b"composite").is_some();
        let declarations = tree.root().descendants_where(|it| has_keyword && it.has_pipe_syntax());
        let composites: Vec<_> =
            declarations.filter(|it| it.is(Kind::Composite)).filter_map(Composite::read).collect();
        let special_names = composites
            .iter()
            .flat_map(|it| it.parameters.iter().map(|it| &it.name).chain([&it.name]))
            .cloned()
            .collect();
        Self {
            tree,
            dialect: options.dialect,
            has_types: options.grammar.has_types(),
            scopes,
            pipelines: Vec::new(),
            composites,
            constructs: Vec::new(),
            pipeline_of: FxHashMap::default(),
            meanings: FxHashMap::default(),
            invocations: FxHashMap::default(),
            fan_outs: RefCell::default(),
            special_names,
            topic_stage: None,
            topic_is_hidden: false,
        }
    }

    fn visit(&mut self, node: Node<'t>) {
        if !node.has_pipe_syntax() && self.special_names.is_empty() {
            return;
        }
        match node.kind() {
            Kind::Pipeline | Kind::DefBody => self.pipeline(node),
            Kind::Topic => self.topic(node),
            Kind::Identifier | Kind::Shorthand | Kind::PropertyName => self.name(node),
            kind => {
                use Kind::{Bind, Composite, Def, DoExpression, Placeholder};
                if matches!(kind, Def | Composite | Placeholder | DoExpression | Bind) {
                    self.constructs.push(node.id());
                }
                let was_hidden = self.topic_is_hidden;
                self.topic_is_hidden |= style::hides_topic(node, self.dialect);
                node.children().for_each(|child| self.visit(child));
                self.topic_is_hidden = was_hidden;
                if kind == Kind::Call
                    && node.argument_list().is_some()
                    && self.callee(node).is_some()
                    && !self.is_def_step(node)
                {
                    self.invocation(node, Vec::new());
                } else if kind == Kind::CompositeParameter {
                    self.attribute_default(node);
                }
            }
        }
    }

    fn pipeline(&mut self, node: Node<'t>) {
        let is_def = node.is(Kind::DefBody);
        let pipeline = self.pipelines.len();
        let head = node.parent().filter(|_| is_def).map(|def| {
            let parameters = def.child(Field::Parameters).unwrap_or(def);
            parameters.operands().next().unwrap_or(parameters)
        });
        let nodes = head.into_iter().chain(node.children().filter(|it| it.is(Kind::Stage)));
        let stages: Vec<_> =
            nodes.enumerate().map(|(index, it)| unread(it, pipeline, index)).collect();
        let captures = stages.iter().filter_map(|it| Some(self.tree.node(it.capture?).name()));
        let mut own_names: Vec<_> = captures.chain(is_def.then(|| "$$".into())).collect();
        own_names.retain(|name| self.special_names.insert(name.to_string()));
        let ids: Vec<_> = stages.iter().map(|it| (it.id, it.step.node)).collect();
        self.pipeline_of.insert(node.id(), pipeline);
        self.pipelines.push(Pipeline { node: node.id(), is_def, stages });

        let outer = (self.topic_stage, self.topic_is_hidden);
        for (id, value) in ids.into_iter().skip(usize::from(is_def)) {
            let value = self.tree.node(value);
            if id.index > 0 && !is_def {
                (self.topic_stage, self.topic_is_hidden) = (Some(id), false);
            }
            self.visit(value);
            if id.index > 0 {
                self.settle(id, value, is_def);
            }
        }
        (self.topic_stage, self.topic_is_hidden) = outer;
        for name in own_names {
            self.special_names.remove(name.as_ref());
        }
    }

    /// Decides the style of a stage whose reads are known.
    fn settle(&mut self, id: StageId, value: Node<'t>, is_def: bool) {
        let stage = &self.pipelines[id.pipeline].stages[id.index];
        let step = if is_def {
            let reads = |list: &[NodeId], within: Node| {
                let is_before =
                    |&it: &NodeId| self.tree.node(it).span().start < within.span().start;
                let later = list[list.partition_point(is_before)..].iter();
                let reads = later.map(|&it| self.tree.node(it));
                let mut reads = reads.take_while(|it| within.span().contains(it.span()));
                reads.any(|it| !self.is_shifted_attribute(it))
            };
            let topic = &|it: Node| reads(&stage.topic_reads, it);
            let topic_or_capture = &|it: Node| topic(it) || reads(&stage.capture_reads, it);
            DefReads { topic, topic_or_capture }.step(value)
        } else {
            let reads = !stage.topic_reads.is_empty() || !stage.capture_reads.is_empty();
            Step { node: value.id(), style: style::of_stage(value, self.dialect, reads) }
        };
        for leaf in step.leaves() {
            let node = self.tree.node(leaf.node);
            match leaf.style {
                Style::TacitFunction if node.is(Kind::Identifier) => {
                    self.invocation(node, self.implicit_arguments(id, true));
                }
                Style::TopicFirst if node.is(Kind::Call) => {
                    self.invocation(node, self.implicit_arguments(id, false));
                }
                _ if is_def && node.is(Kind::Call) && node.argument_list().is_some() => {
                    self.invocation(node, Vec::new());
                }
                _ => {}
            }
        }
        self.stage_mut(id).step = step;
    }

    fn stage_mut(&mut self, id: StageId) -> &mut Stage {
        &mut self.pipelines[id.pipeline].stages[id.index]
    }

    fn topic(&mut self, node: Node) {
        let token = TopicToken::spelled(node.text());
        // With the topic `^`, the token `^^` is the topic and an exclusive or.
        let is_own = token == self.dialect.topic()
            || (token, self.dialect.topic())
                == (Some(TopicToken::DoubleCaret), Some(TopicToken::Caret));
        let meaning = match self.topic_stage {
            _ if !is_own => Meaning::ForeignTopic,
            None => Meaning::UnboundTopic,
            Some(_) if self.topic_is_hidden => Meaning::HiddenTopic,
            Some(stage) => Meaning::Topic { stage },
        };
        // A wrong topic counts as a read too: one mistake gives one diagnostic.
        if let Some(stage) = self.topic_stage.or_else(|| self.def_stage_around(node)) {
            self.stage_mut(stage).topic_reads.push(node.id());
        }
        self.meanings.insert(node.id(), meaning);
    }

    fn def_stage_around(&self, node: Node) -> Option<StageId> {
        self.stage_of(node.ancestors().find(|it| it.is(Kind::DefBody))?.id(), node)
    }

    /// The stage of `pipeline` that holds `inner`.
    fn stage_of(&self, pipeline: NodeId, inner: Node) -> Option<StageId> {
        let stages = &self.pipelines[*self.pipeline_of.get(&pipeline)?].stages;
        let after =
            stages.partition_point(|it| self.tree.node(it.node).span().start <= inner.span().start);
        Some(stages[after.checked_sub(1)?].id)
    }

    fn name(&mut self, node: Node) {
        if self.special_names.contains(node.name().as_ref())
            && (node.is_variable() || node.is(Kind::PropertyName))
            && let Some(meaning) = self.resolve(node)
        {
            self.meanings.insert(node.id(), meaning);
        }
    }

    fn resolve(&mut self, node: Node) -> Option<Meaning> {
        let binding =
            self.scopes.get_or_init(|| Scopes::new(self.tree, self.has_types)).resolve(node)?;
        let declaration = self.tree.node(binding.declaration);
        let owner = declaration.parent()?;
        let composite = |id: NodeId| self.composites.iter().position(|it| it.node == id);
        let is_property = node.is(Kind::PropertyName);
        match binding.kind {
            _ if declaration == node => None,
            BindingKind::CompositeParameter => {
                let composite = composite(binding.scope)?;
                let parameters = &self.composites[composite].parameters;
                let index = parameters.iter().position(|it| it.node == owner.id())?;
                (!is_property || parameters[index].kind == ParameterKind::Attribute)
                    .then_some(Meaning::Parameter { composite, index })
            }
            _ if is_property => None,
            // A second declaration of the name is JavaScript's error to report.
            BindingKind::Composite
                if node.field() == Field::Name && node.parent_kind().declares() =>
            {
                None
            }
            BindingKind::Composite => Some(Meaning::Composite { index: composite(owner.id())? }),
            BindingKind::DefTopic => {
                let stage = self.stage_of(binding.scope, node)?;
                self.stage_mut(stage).topic_reads.push(node.id());
                let head = self.tree.node(self.pipelines[stage.pipeline].stages[0].node);
                let has_topic = stage.index > 1 || head.is(Kind::DefParameter);
                Some(if has_topic { Meaning::Topic { stage } } else { Meaning::UnboundTopic })
            }
            BindingKind::Capture => {
                let reader = self.stage_of(binding.scope, node)?;
                let made_by = self.stage_of(binding.scope, declaration)?;
                self.stage_mut(reader).capture_reads.push(node.id());
                Some(Meaning::Capture { made_by, is_forward: made_by.index >= reader.index })
            }
            _ => None,
        }
    }
}

fn unread(node: Node, pipeline: usize, index: usize) -> Stage {
    let is_stage = node.is(Kind::Stage);
    let value = node.children().next().filter(|_| is_stage).unwrap_or(node);
    let capture =
        node.token("as").and(node.children().next_back()).filter(|it| it.is(Kind::Identifier));
    Stage {
        id: StageId { pipeline, index },
        node: node.id(),
        step: Step { node: value.id(), style: Style::Head },
        capture: capture.map(Node::id),
        topic_reads: Vec::new(),
        capture_reads: Vec::new(),
    }
}
