//! Lowering for an evaluation: JavaScript that tells the runtime what it is doing.
//!
//! It calls these members of the global [`Probed::hook`]:
//!
//! | Member | When |
//! | --- | --- |
//! | `enter(id)`, `leave(id, value)` | around a head or stage; `leave` returns the value |
//! | `statement(start, end)` | before a top-level statement |
//! | `caught()` | on entering a `catch` clause |
//! | `result(value)` | with the value to report |
//! | `settle(value)` | with the result of the call made for [`Probe::arguments`] |
//! | `stop` | thrown to end the run after the statement asked for |

use std::collections::HashSet;

use super::{GENERATED, RoundLabels};
use crate::{
    lower::{
        Lowered,
        emit::{Emitter, Names, Place},
        output::Output,
    },
    model::{Model, Pipeline, StageId},
    syntax::{Field, Kind, Node, NodeId, Precedence},
    text::Span,
};

#[derive(Clone, Debug, Default)]
pub struct Probe {
    /// Run to the end of the top-level statement here, and report the pipeline here.
    pub position: Option<usize>,
    /// Source texts to call the `def` or function at `position` with.
    pub arguments: Option<Vec<String>>,
    /// Put no hook in a function or class, whose text a program can read and run elsewhere.
    pub spares_functions: bool,
    /// Leave out what only QuickJS needs.
    pub is_for_node: bool,
}

#[derive(Clone, Debug)]
pub struct Probed {
    pub lowered: Lowered,
    pub hook: String,
    /// Every head and stage, by id.
    pub stages: Vec<Span>,
    /// The ids that call no hook.
    pub unfollowed: Vec<usize>,
    /// The ids to report, in order.
    pub reported: Vec<usize>,
    /// The stage whose last value is the result, where no hook is given one.
    pub value_stage: Option<usize>,
}

impl Probed {
    pub fn without_hooks(lowered: Lowered) -> Self {
        let (stages, unfollowed, reported, value_stage) = Default::default();
        Self {
            lowered,
            hook: format!("{GENERATED}Probe"),
            stages,
            unfollowed,
            reported,
            value_stage,
        }
    }
}

pub struct Hooks {
    name: String,
    /// The id of each pipeline's head, if it is followed.
    first_ids: Vec<Option<usize>>,
    /// The bodies of the `catch` clauses that report.
    catches: HashSet<NodeId>,
    result: Option<NodeId>,
    /// The last statement to run, and the code that follows it.
    ending: Option<(NodeId, String)>,
    /// The stages that were written into the next one.
    moved: Vec<StageId>,
}

impl Hooks {
    /// Whether the stages of the pipeline with this index call the hook.
    pub fn follows(&self, pipeline: usize) -> bool {
        self.first_ids[pipeline].is_some()
    }

    /// What goes before a followed stage, and the opening of the call that takes its value.
    pub fn around_stage(&self, stage: StageId) -> Option<(String, String)> {
        let (hook, id) = (&self.name, self.first_ids[stage.pipeline]? + stage.index);
        Some((format!("{hook}.enter({id}), "), format!("{hook}.leave({id}, ")))
    }
}

/// `arguments` are those of the probe, as JavaScript.
pub fn probe(model: &Model, probe: &Probe, arguments: Option<&[String]>) -> Result<Probed, String> {
    let statements = model.tree.root().children();
    let statement = probe.position.and_then(|at| {
        statements.clone().rfind(|it| it.span().start <= at).or(statements.clone().next())
    });
    let pipeline = probe.position.and_then(|at| {
        let mut pipelines = model.pipelines.iter();
        let span = statement?.span();
        model
            .pipeline_at(at)
            .or_else(|| pipelines.find(|it| span.contains(model.node(it.node).span())))
    });
    let callee = arguments.and(statement).and_then(function_name);
    if callee.is_none() && arguments.is_some_and(|it| !it.is_empty()) {
        return Err(
            "There is no top-level `def` or function here to call with the arguments.".to_owned()
        );
    }

    let mut emitter = Emitter::new(model, Output::Running);
    // Named apart, so that the temporaries keep their numbers.
    let hook = Names::with_stem(model, "_probe").generated(None);
    let mut stages = Vec::new();
    let mut first_ids = Vec::new();
    for pipeline in &model.pipelines {
        first_ids.push(stages.len());
        stages.extend(pipeline.stages.iter().map(|it| model.node(it.step.node).span()));
    }
    let ids = |it: &Pipeline| -> Vec<_> {
        it.stages.iter().map(|it| first_ids[it.id.pipeline] + it.id.index).collect()
    };
    let reported = match probe.position {
        Some(_) => pipeline.map(ids).unwrap_or_default(),
        None => (0..stages.len()).collect(),
    };
    let value_stage = pipeline.filter(|_| callee.is_none()).and(reported.last().copied());

    let result = match statement {
        Some(_) if callee.is_some() || value_stage.is_some() => None,
        Some(statement) => Some(statement).filter(|it| it.is(Kind::ExpressionStatement)),
        None => statements.clone().rfind(|it| it.is(Kind::ExpressionStatement)),
    };
    let call = callee.map(|name| {
        format!("{hook}.settle({}({}));", name.text(), arguments.unwrap_or_default().join(", "))
    });
    let ending =
        statement.map(|it| (it.id(), format!(";{}throw {hook}.stop;", call.unwrap_or_default())));
    let is_spared = |node: Node| probe.spares_functions && may_be_in_function(model, node);
    let spared = model.pipelines.iter().map(|it| is_spared(model.node(it.node)));
    let followed: Vec<_> =
        spared.zip(&first_ids).map(|(is_spared, &id)| (!is_spared).then_some(id)).collect();
    let unfollowed = (model.pipelines.iter().zip(&followed))
        .filter(|(_, first_id)| first_id.is_none())
        .flat_map(|(pipeline, _)| ids(pipeline))
        .collect();
    let catches: Vec<_> = (model.tree.root().descendants())
        .filter(|it| it.is(Kind::Catch) && !is_spared(*it))
        .filter_map(|it| it.child(Field::Body))
        .collect();
    catches.iter().copied().chain(result).for_each(|it| emitter.visit(it));
    let hooks = Hooks {
        name: hook.clone(),
        first_ids: followed,
        catches: catches.into_iter().map(Node::id).collect(),
        result: result.map(Node::id),
        ending,
        moved: Vec::new(),
    };
    let rounds = if probe.is_for_node { RoundLabels::default() } else { emitter.avoid_continue() };
    emitter.output = Output::Tracing(hooks, rounds);
    emitter.program();
    // QuickJS places an error at the last call or name, which can be stages before the culprit.
    let moved = emitter.output.hooks().filter(|_| !probe.is_for_node).map(|it| &it.moved);
    for id in moved.into_iter().flatten().rev().map(|it| first_ids[it.pipeline] + it.index) {
        stages[id].end = stages[id + 1].end;
    }
    Ok(Probed { lowered: emitter.out.finish(), hook, stages, unfollowed, reported, value_stage })
}

/// Code that is put before such a statement would make it an ordinary string.
pub(super) fn may_be_directive(statement: Node) -> bool {
    statement.is(Kind::ExpressionStatement) && statement.operands().all(|it| it.is(Kind::String))
}

/// A composite may put its argument in a function.
fn may_be_in_function(model: &Model, node: Node) -> bool {
    node.ancestors().any(|it| {
        it.kind().is_function()
            || matches!(it.kind(), Kind::Class | Kind::ClassDeclaration)
            || model.invocation(it).is_some()
    })
}

fn function_name(statement: Node) -> Option<Node> {
    let declaration = statement.child(Field::Declaration).unwrap_or(statement);
    match declaration.kind() {
        Kind::Def | Kind::FunctionDeclaration => declaration.child(Field::Name),
        Kind::Lexical | Kind::Var => declaration.operands().find_map(|declarator| {
            let is_function =
                declarator.child(Field::Value)?.without_parentheses().kind().is_function();
            declarator.child(Field::Name).filter(|name| is_function && name.is(Kind::Identifier))
        }),
        _ => None,
    }
}

/// An expression that needs no declaration around it, for an argument of a probe.
pub fn closed_expression(model: &Model, expression: Node) -> String {
    Emitter::new(model, Output::Excerpt).fragment(expression, |emitter| {
        emitter.hosted(Place::Isolated, expression, |emitter| {
            emitter.operand(expression, Precedence::Assignment)
        });
        None
    })
}

impl<'m> Emitter<'m> {
    pub fn note_moved(&mut self, stage: StageId) {
        let is_parameter = stage.index == 0 && self.model.pipelines[stage.pipeline].is_def;
        if let Output::Tracing(hooks, _) = &mut self.output
            && !is_parameter
        {
            hooks.moved.push(stage);
        }
    }

    /// Places a child, with the hooks that belong around it.
    pub fn place_probed(&mut self, node: Node<'m>) {
        let (Some(hooks), Some(parent)) = (self.output.hooks(), node.parent()) else {
            return self.place(node);
        };
        let (hook, span) = (&hooks.name, node.span());
        let (before, after) = if parent.is(Kind::Program) {
            let ending = hooks.ending.as_ref().filter(|(last, _)| *last == node.id());
            let marker = format!("{hook}.statement({}, {}); ", span.start, span.end);
            (
                if may_be_directive(node) { String::new() } else { marker },
                ending.map(|it| it.1.clone()).unwrap_or_default(),
            )
        } else if hooks.result == Some(parent.id()) && !node.is(Kind::Token) {
            (format!("{hook}.result(("), "))".to_owned())
        } else if node.is_token("{") && hooks.catches.contains(&parent.id()) {
            (String::new(), format!("{hook}.caught();"))
        } else {
            return self.place(node);
        };
        self.write(node, &before);
        self.place(node);
        self.write(node, &after);
    }
}
