//! Lowering for a debugger, which shows variables: each stage has one, a capture's has the capture's
//! name, and one more holds the topic.

use super::watching::{Watch, Watcher};
use crate::{
    lower::{
        Lowered,
        emit::{Emitter, RESERVED_IN_PLACES},
    },
    model::{Meaning, Model, Stage},
    syntax::Node,
    text::{Span, word_spans},
};

/// Node declares these around a script, and compilers of modules write them.
const OF_COMMONJS: [&str; 5] = ["require", "module", "exports", "__dirname", "__filename"];
/// After these, a capture gets a generated name.
const SUFFIXES: [&str; 4] = ["", "_2", "_3", "_4"];

pub(super) struct Debugger {
    topic: String,
    /// Whether a pipeline outside every block has used it.
    needs_outer_topic: bool,
    claims: Vec<Claim>,
}

struct Claim {
    name: String,
    function: Span,
    pipeline: Span,
}

pub fn for_debugging(model: &Model) -> Lowered {
    let variables = model.variables();
    let is_free =
        |it: &String| !variables.ordinary.contains(it) && !variables.captures.contains(it);
    let topic =
        (0..).map(|count| format!("topic{}", "_".repeat(count))).find(is_free).unwrap_or_default();
    let debugger = Debugger { topic, needs_outer_topic: false, claims: Vec::new() };
    let mut emitter = Emitter::new(model, Watch::output(Watcher::Debugger(debugger)));
    emitter.program();
    if let Some(topic) =
        emitter.debugger().filter(|it| it.needs_outer_topic).map(|it| it.topic.clone())
    {
        emitter.out.write(Span::empty(model.text().len()), &format!("\n;var {topic};"));
    }
    emitter.out.finish()
}

impl<'m> Emitter<'m> {
    fn debugger(&mut self) -> Option<&mut Debugger> {
        if let Watcher::Debugger(debugger) = &mut self.watch()?.watcher {
            Some(debugger)
        } else {
            None
        }
    }

    pub fn is_debugged(&mut self) -> bool {
        self.debugger().is_some()
    }

    /// For a debugger: the variable that each stage's value is also assigned to.
    pub fn shown_topic(&mut self) -> Option<String> {
        let topic = self.debugger()?.topic.clone();
        let is_declared = self.watch()?.declare(&topic);
        self.debugger()?.needs_outer_topic |= !is_declared;
        Some(topic)
    }

    /// For a debugger: the name of the variable for the value of `stage`.
    pub fn shown_name(&mut self, stage: &'m Stage) -> Option<String> {
        let model = self.model;
        let debugger = self.debugger()?;
        let Some(capture) = stage.capture.map(|id| model.node(id)) else {
            let hint = if stage.id.index == 0 {
                "head".to_owned()
            } else {
                format!("stage{}", stage.id.index)
            };
            return Some(self.fresh_name(Some(&hint)));
        };
        let (function, pipeline) =
            (function_of(capture), model.node(model.pipelines[stage.id.pipeline].node).span());
        let is_claimed = |name: &String| {
            let is_near = |it: &Claim| {
                it.function == function
                    || it.pipeline.contains(pipeline)
                    || pipeline.contains(it.pipeline)
            };
            debugger.claims.iter().any(|it| it.name == *name && is_near(it))
        };
        let mut names = SUFFIXES.iter().map(|it| format!("{}{it}", capture.name()));
        let Some(name) = names.find(|it| !is_claimed(it) && is_free(model, it, function, pipeline))
        else {
            return Some(self.fresh_name(Some(capture.text())));
        };
        debugger.claims.push(Claim { name: name.clone(), function, pipeline });
        Some(name)
    }
}

/// With its parameters. For the top level, the file.
fn function_of(node: Node) -> Span {
    let function = node.ancestors().find(|it| it.is_deferred()).and_then(Node::parent);
    function.or(node.ancestors().last()).unwrap_or(node).span()
}

/// Whether a variable of this name, anywhere in `function`, would hide no other and clash with none.
fn is_free(model: &Model, name: &str, function: Span, pipeline: Span) -> bool {
    if RESERVED_IN_PLACES.contains(&name) || OF_COMMONJS.contains(&name) {
        return false;
    }
    let text = &model.text()[function.range()];
    if word_spans(text, "eval").next().is_some() {
        return false;
    }
    if !model.variables().ordinary.contains(name) {
        return true;
    }
    // An expansion brings names from elsewhere, and an escape hides one from the search.
    if !model.composites.is_empty() || text.contains("\\u") {
        return false;
    }
    let is_in_the_way = |node: Node| {
        let is_capture = node.is_in_capture_clause()
            || matches!(model.meaning(node), Some(Meaning::Capture { .. }));
        let declared_in =
            || Some(function_of(model.node(model.scopes().resolve(node)?.declaration)));
        // Inside the pipeline, an inner function may read the value as the topic.
        let is_of_inner_function = || {
            !pipeline.contains(node.span())
                && declared_in().is_some_and(|it| it != function && function.contains(it))
        };
        node.is_variable() && !is_capture && !is_of_inner_function()
    };
    !word_spans(text, name).any(|it| is_in_the_way(model.tree.covering(it.shifted(function.start))))
}
