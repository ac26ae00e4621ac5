//! Rewrites a file's pipelines from one of Babel's dialects to `hack` or `pipe`.

use super::{
    Action, ActionKind,
    assertions::ends_like_capture,
    semicolons::keep_statements_apart,
    splice::{Snippet, has_comments, spaced},
};
use crate::{
    analysis::Analysis,
    diagnostics::Diagnostic,
    model::{Dialect, Model, Stage, Style, TopicToken},
    syntax::{Field, Kind, Node, Precedence},
    text::{Edit, Span},
};

/// Offered on a pipeline, in a dialect that Babel 8 dropped or that has no topic.
pub(super) fn conversions(analysis: &Analysis, offset: usize) -> Vec<Action> {
    let model = analysis.model();
    if matches!(model.options.dialect, Dialect::Pipe | Dialect::Hack(_))
        || model.pipeline_at(offset).is_none()
    {
        return Vec::new();
    }
    let conversion = |target: Dialect| {
        let title = format!("Convert the file from `{}` to `{target}`", model.options.dialect);
        let edits = migrate(analysis, target).ok().filter(|it| !it.is_empty())?;
        Some(Action { title, kind: ActionKind::Source, edits })
    };
    [Dialect::Hack(TopicToken::Percent), Dialect::Pipe].into_iter().filter_map(conversion).collect()
}

/// `target` is `hack` or `pipe`. A file with an error is refused, with the first one.
pub fn migrate(analysis: &Analysis, target: Dialect) -> Result<Vec<Edit>, &Diagnostic> {
    if let Some(error) = analysis.diagnostics().iter().find(|it| it.blocks_rewriting()) {
        return Err(error);
    }
    let model = analysis.model();
    let topic = target.topic().unwrap_or(TopicToken::Hash).text();
    let mut migration = Migration { model, target, topic, edits: Vec::new(), closers: Vec::new() };
    for pipeline in &model.pipelines {
        let node = model.node(pipeline.node);
        // There `|>` was tighter than `?:`.
        let regroups = node.field() == Field::Condition
            || (node.field() == Field::Alternative && target == Dialect::Pipe);
        if node.parent_kind() == Kind::Ternary && regroups {
            migration.surround(node, "(", ")");
        }
        for stage in &pipeline.stages {
            if stage.id.index + 1 < pipeline.stages.len() {
                migration.keep_assertion(stage);
            }
            if stage.id.index > 0 {
                migration.stage(stage);
            }
        }
    }
    Ok(migration.finish())
}

struct Migration<'m> {
    model: &'m Model,
    target: Dialect,
    topic: &'static str,
    edits: Vec<Edit>,
    /// What follows a node, outermost first.
    closers: Vec<Edit>,
}

impl Migration<'_> {
    fn surround(&mut self, node: Node, before: &str, after: &str) {
        self.edits.extend((!before.is_empty()).then(|| Edit::insert(node.span().start, before)));
        self.closers.push(Edit::insert(node.span().end, after));
    }

    fn finish(mut self) -> Vec<Edit> {
        self.edits.extend(self.closers.into_iter().rev());
        keep_statements_apart(self.model, Span::new(0, self.model.text().len()), &mut self.edits);
        self.edits
    }

    fn replace(&mut self, node: Node, text: &str) {
        if node.text() != text {
            self.edits.push(spaced(self.model, node.span(), text));
        }
    }

    /// In `pipe`, `as id` before a stage would be a capture.
    fn keep_assertion(&mut self, stage: &Stage) {
        let node = self.model.node(stage.step.node);
        if self.target == Dialect::Pipe
            && matches!(stage.step.style, Style::Head | Style::Topical)
            && ends_like_capture(self.model, node.text())
        {
            self.surround(node, "(", ")");
        }
    }

    fn stage(&mut self, stage: &Stage) {
        let (node, topic) = (self.model.node(stage.step.node), self.topic);
        match stage.step.style {
            Style::TacitFunction
                if self.target == Dialect::Pipe
                    && node.without_type_arguments().is_dotted_name() => {}
            Style::TacitFunction if node.is_eval() => {
                self.surround(node, "(0, ", &format!(")({topic})"));
            }
            Style::TacitFunction => match arrow_as_stage(self.model, node, topic) {
                Some(edits) => self.edits.extend(edits),
                // The annotation is about the call that makes the function.
                None if node.argument_list().is_some() && node.is_annotated() => {
                    self.edits.push(Edit::insert(node.attached_comments().start, "("));
                    self.surround(node, "", &format!(")({topic})"))
                }
                None if Snippet::callee(node).precedence < Precedence::Call => {
                    self.surround(node, "(", &format!(")({topic})"))
                }
                None => self.surround(node, "", &format!("({topic})")),
            },
            Style::Await => self.surround(node, "", &format!(" {topic}")),
            Style::Partial => {
                let placeholders = node.argument_list().into_iter().flat_map(Node::operands);
                for (index, placeholder) in
                    placeholders.filter(|it| it.is(Kind::Placeholder)).enumerate()
                {
                    self.replace(placeholder, if index == 0 { topic } else { "void 0" });
                }
            }
            _ => {
                let own = self.model.options.dialect.topic().map_or(0, |it| it.text().len());
                for read in stage.topic_reads.iter().map(|&id| self.model.node(id)) {
                    // With the topic `^`, the token `^^` is the topic and an operator.
                    let operator = if read.text().len() > own { " ^" } else { "" };
                    self.replace(read, &format!("{topic}{operator}"));
                }
            }
        }
    }
}

/// `y => y + 1` as `# + 1`, where the parameter can be the topic.
pub(super) fn arrow_as_stage(model: &Model, stage: Node, topic: &str) -> Option<Vec<Edit>> {
    let arrow = Some(stage.without_parentheses())
        .filter(|it| it.is(Kind::Arrow) && it.token("async").is_none())
        .filter(|it| it.child(Field::ReturnType).or(it.child(Field::TypeParameters)).is_none())?;
    let list = arrow.child(Field::Parameters).filter(|it| it.operands().count() == 1);
    let parameter = arrow
        .child(Field::Parameter)
        .or_else(|| list?.operands().next())
        .filter(|it| it.is(Kind::Identifier))?;
    let body = arrow.child(Field::Body).filter(|it| !it.is(Kind::Block))?;
    let (before, after) = (
        Span::new(stage.span().start, body.span().start),
        Span::new(body.span().end, stage.span().end),
    );

    let is_parameter = |it: &Node| {
        it.is_variable()
            && model.scopes().resolve(*it).is_some_and(|it| it.declaration == parameter.id())
    };
    let reads: Vec<_> = body.descendants().filter(is_parameter).collect();
    let must_stay_a_name = |read: &Node| {
        let mut around = read.ancestors().take_while(|&it| it != arrow);
        read.is_written()
            || read.is_operand_of("delete")
            || (read.is(Kind::Shorthand) && read.name() == "__proto__")
            || around.any(|it| {
                (it.is(Kind::Stage) && it.previous_sibling().is_some())
                    || matches!(it.kind(), Kind::TypeQuery | Kind::ObjectType)
                    || matches!(it.parent_kind(), Kind::JsxTag | Kind::JsxSelfClosing)
                        && it.field() == Field::Name
            })
    };
    let needs_function = body
        .descendants()
        .any(|it| it.is_eval() || matches!(it.text(), "await" | "yield") || it.is(Kind::Topic));
    if reads.is_empty()
        || reads.iter().any(must_stay_a_name)
        || needs_function
        || has_comments(model, before)
        || has_comments(model, after)
    {
        return None;
    }
    let [open, close] =
        if body.precedence() <= Precedence::Conditional || ends_like_capture(model, body.text()) {
            ["(", ")"]
        } else {
            ["", ""]
        };
    let read = |it: &Node| match it.kind() {
        Kind::Shorthand => Edit::insert(it.span().end, format!(": {topic}")),
        _ => spaced(model, it.span(), topic),
    };
    let mut edits = vec![Edit::replace(before, open)];
    edits.extend(reads.iter().map(read));
    // Edits inside the body may end where the body does, and must come first.
    if body.has_pipe_syntax() && after.is_empty() && !close.is_empty() {
        return None;
    }
    edits.push(Edit::replace(after, close));
    edits.retain(|it| !it.span.is_empty() || !it.text.is_empty());
    Some(edits)
}
