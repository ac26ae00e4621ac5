//! The evident remedies for each diagnostic, the likeliest first.

use super::{
    Action, ActionKind,
    assertions::{ends_like_capture, unasserted},
    capture_stage::capture,
    grouping,
    migrate::arrow_as_stage,
    near_miss::Misspellings,
    splice::{Snippet, has_comments, replace, spaced, unused_name, wrap},
    stage_style::first_argument,
};
use crate::{
    diagnostics::{Cause, Code, Diagnostic, quoted},
    model::{Meaning, Model, Stage},
    syntax::{Field, Kind, Node, Precedence},
    text::{Edit, Span, is_in_word},
};

pub fn fixes<'m>(
    model: &'m Model,
    diagnostic: &Diagnostic,
    misspellings: &mut Misspellings<'m>,
) -> Vec<Action> {
    let node = model.tree.covering(diagnostic.span);
    let stage = model.stage_around(node);
    let topic = stage.map_or("#", |it| model.topic_text(&model.pipelines[it.id.pipeline]));
    let mut fixer =
        Fixer { model, node, span: diagnostic.span, stage, topic, misspellings, found: Vec::new() };
    match diagnostic.code {
        Code::TopicMissing => fixer.topic_missing(),
        Code::TopicUnbound => fixer.topic_unbound(),
        Code::StageNeedsParens => fixer.needs_parentheses(),
        Code::ForwardCapture => fixer.forward_capture(),
        Code::CaptureUnused => fixer.capture_unused(),
        Code::ValueDropped => fixer.value_dropped(),
        Code::KeywordArgument => fixer.keyword_argument(),
        Code::CompositeArity => fixer.extra_arguments(),
        Code::CompositeArgument => fixer.quoted_attribute(diagnostic),
        Code::CompositeNotAValue => fixer.not_a_value(),
        Code::NotInDialect => fixer.foreign_topic(),
        Code::AmbiguousGrouping => {
            fixer.found = grouping::parentheses(model, node);
            None
        }
        Code::Syntax => fixer.syntax(diagnostic),
        _ => None,
    };
    let action = |(index, (title, edits))| Action {
        title,
        kind: ActionKind::Fix { diagnostic: diagnostic.clone(), is_preferred: index == 0 },
        edits,
    };
    fixer.found.into_iter().enumerate().map(action).collect()
}

/// Each method stops, with `None`, where the code lacks the shape that its next remedy needs.
struct Fixer<'m, 'r> {
    model: &'m Model,
    node: Node<'m>,
    span: Span,
    stage: Option<&'m Stage>,
    topic: &'static str,
    misspellings: &'r mut Misspellings<'m>,
    found: Vec<(String, Vec<Edit>)>,
}

impl Fixer<'_, '_> {
    fn offer(
        &mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Option<()> {
        self.found.push((title.into(), edits.into_iter().collect()));
        Some(())
    }

    fn offer_topic_for(&mut self, nodes: &[Node]) -> Option<()> {
        let edits: Vec<_> =
            nodes.iter().map(|it| spaced(self.model, it.span(), self.topic)).collect();
        self.offer(
            format!("Write `{}` in place of {}", self.topic, quoted(nodes.first()?.text())),
            edits,
        )
    }

    fn spellings(&mut self, concerns: impl Fn(Node, Node) -> bool) -> Option<()> {
        let all = self.misspellings.of(self.model, self.stage?.id.pipeline).iter().copied();
        for (name, meant) in all.filter(|&(name, meant)| concerns(name, meant)).collect::<Vec<_>>()
        {
            let key =
                if name.is(Kind::Shorthand) { format!("{}: ", name.text()) } else { String::new() };
            let title = format!("Change {} to {}", quoted(name.text()), quoted(meant.text()));
            self.offer(title, [Edit::replace(name.span(), key + meant.text())]);
        }
        Some(())
    }

    fn topic_missing(&mut self) -> Option<()> {
        let (span, topic) = (self.span, self.topic);
        let is_stand_in =
            |it: &Node| it.is(Kind::Placeholder) || (it.is(Kind::Identifier) && it.text() == "$$");
        self.offer_topic_for(&self.node.descendants().filter(is_stand_in).collect::<Vec<_>>());
        self.spellings(|name, _| span.contains(name.span()));
        if self.node.text() == "await" {
            return self.offer(
                format!("Write `await {topic}`"),
                [Edit::insert(span.end, format!(" {topic}"))],
            );
        }
        let value = unasserted(self.node);
        let bare = unasserted(value.without_parentheses());
        let awaited = bare.operands().next().filter(|_| bare.is(Kind::Await)).unwrap_or(bare);
        if awaited.unwrapped().argument_list().is_some() {
            return self.pass_topic(awaited.unwrapped());
        }
        let is_callable = matches!(
            awaited.unwrapped().kind(),
            Kind::Identifier | Kind::Member | Kind::Subscript | Kind::New
        ) || (bare != value && bare.kind().is_function());
        let end =
            if bare.is(Kind::New) || awaited != bare { bare.span().end } else { value.span().end };
        is_callable.then_some(())?;
        self.offer("Call it with the topic", [Edit::insert(end, format!("({topic})"))])
    }

    fn pass_topic(&mut self, call: Node) -> Option<()> {
        let (list, topic) = (call.argument_list()?, self.topic);
        if let Some(last) = list.operands().next_back() {
            self.offer("Pass the topic as the first argument", [first_argument(list, topic)]);
            return self.offer(
                "Pass the topic as the last argument",
                [Edit::insert(last.span().end, format!(", {topic}"))],
            );
        }
        self.offer("Pass the topic as the argument", [first_argument(list, topic)]);
        let is_plain =
            call == self.node && !call.is_optional() && !has_comments(self.model, list.span());
        call.child(Field::Callee)
            .filter(|&it| is_plain && self.model.options.dialect.can_be_tacit(it))?;
        self.offer("Make the stage tacit", [Edit::delete(list.span())])
    }

    fn topic_unbound(&mut self) -> Option<()> {
        if self.node.is(Kind::Topic) {
            self.node.ancestors().find(|it| it.is(Kind::DefBody))?;
            self.topic = "$$";
            return self.offer_topic_for(&[self.node]);
        }
        (&self.model.text()[self.span.range()] == "#").then_some(())?;
        self.offer("Begin the comment with `//`", [Edit::replace(self.span, "//")])
    }

    fn foreign_topic(&mut self) -> Option<()> {
        self.model.options.dialect.topic().filter(|_| self.node.is(Kind::Topic))?;
        self.offer_topic_for(&[self.node])
    }

    fn needs_parentheses(&mut self) -> Option<()> {
        let has_topic = self.model.options.dialect.topic().is_some();
        if let Some(edits) = arrow_as_stage(self.model, self.node, self.topic).filter(|_| has_topic)
        {
            self.offer("Use the topic in place of the parameter", edits);
        }
        (self.node.text() != "await").then_some(())?;
        self.offer("Put the stage in parentheses", wrap(self.node))
    }

    fn forward_capture(&mut self) -> Option<()> {
        let (model, read) = (self.model, self.node);
        self.spellings(|name, _| name == read);
        let Meaning::Capture { made_by, .. } = model.meaning(read)? else { return None };
        let pipeline = model.node(model.pipelines[made_by.pipeline].node);
        if model.scopes().lookup(&read.name(), pipeline).is_some() {
            let name = unused_name(model, read.text());
            let is_later_read = |it: &Node| {
                model.meaning(*it) == Some(Meaning::Capture { made_by, is_forward: false })
            };
            let declaration = model.node(model.stage(made_by).capture?);
            let rename = |it: Node| match it.kind() {
                Kind::Shorthand => Edit::insert(it.span().end, format!(": {name}")),
                _ => Edit::replace(it.span(), &name),
            };
            let edits =
                pipeline.descendants().filter(is_later_read).chain([declaration]).map(rename);
            self.offer(
                format!("Rename the capture to {}, and read the outer variable", quoted(&name)),
                edits,
            );
        }
        self.stage.filter(|it| it.id.pipeline == made_by.pipeline && read.is(Kind::Identifier))?;
        self.offer_topic_for(&[read])
    }

    fn capture_unused(&mut self) -> Option<()> {
        let capture = self.node;
        self.spellings(|_, meant| meant == capture);
        self.remove_capture();
        self.offer("Begin its name with `_`", [Edit::insert(self.span.start, "_")])
    }

    fn remove_capture(&mut self) -> Option<()> {
        let stage = self.stage?;
        let clause = Span::new(
            self.model.node(stage.step.node).span().end,
            self.model.node(stage.node).span().end,
        );
        (!has_comments(self.model, clause)).then_some(())?;
        let mut edits = vec![Edit::delete(clause)];
        // Or the assertion before it would be the capture.
        if ends_like_capture(self.model, self.model.node(stage.step.node).text()) {
            let name = self.model.tree.token_before(clause.start)?;
            edits.push(Edit::replace(name.span(), format!("({})", name.text())));
        }
        self.offer("Remove the capture", edits)
    }

    fn value_dropped(&mut self) -> Option<()> {
        let span = self.span;
        self.spellings(|name, _| span.contains(name.span()));
        self.pass_topic(unasserted(self.node));
        let previous = self.model.stage(self.stage?.id.previous());
        self.offer(
            "Mark the value as dropped on purpose",
            [capture(self.model, previous, "_dropped")],
        )
    }

    fn keyword_argument(&mut self) -> Option<()> {
        let (key, value) = (self.node.child(Field::Left)?, self.node.child(Field::Right)?);
        self.offer(
            "Pass it by position",
            [Edit::delete(Span::new(self.span.start, value.span().start))],
        );
        let object = format!("{{ {}: {} }}", key.text(), value.text());
        self.offer("Pass it in an object", [Edit::replace(self.span, object)])
    }

    fn extra_arguments(&mut self) -> Option<()> {
        let invocation = self.model.invocation(self.node)?;
        let Meaning::Composite { index } = self.model.meaning(self.node.child(Field::Callee)?)?
        else {
            return None;
        };
        let extra = invocation
            .arguments
            .len()
            .checked_sub(self.model.composites[index].parameters.len())
            .filter(|&it| it > 0)?;
        let list = self.node.argument_list()?;
        let kept =
            list.operands().rev().nth(extra).map_or(list.span().start + 1, |it| it.span().end);
        (list.operands().count() >= extra).then_some(())?;
        self.offer(
            "Remove the extra arguments",
            [Edit::delete(Span::new(kept, list.span().end - 1))],
        )
    }

    fn quoted_attribute(&mut self, diagnostic: &Diagnostic) -> Option<()> {
        let parameter = self.model.tree.covering(diagnostic.related.first()?.span);
        parameter
            .child(Field::Kind)
            .filter(|it| it.text() != "expression" && self.node.is(Kind::String))?;
        let name = self.node.text().trim_matches(['"', '\'']);
        let is_name = name.chars().all(is_in_word) && !name.starts_with(char::is_numeric);
        (is_name && !name.is_empty()).then_some(())?;
        self.offer("Remove the quotes", [Edit::replace(self.span, name)])
    }

    fn not_a_value(&mut self) -> Option<()> {
        if let Some(declaration) = self.node.parent().filter(|it| it.is(Kind::Composite)) {
            let export = Span::new(declaration.parent()?.span().start, declaration.span().start);
            return self.offer("Remove `export`", [Edit::delete(export)]);
        }
        let Meaning::Composite { index } = self.model.meaning(self.node)? else { return None };
        (self.node.is(Kind::Identifier) && self.node.parent_kind() != Kind::ExportSpecifier)
            .then_some(())?;
        let composite = &self.model.composites[index];
        let parameters = &composite.parameters[..composite.required_arguments()];
        let names = parameters.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", ");
        let arrow = Snippet::new(
            format!("({names}) => {}({names})", self.node.text()),
            Precedence::Assignment,
        );
        self.offer("Wrap it in a function", [replace(self.model, self.node, arrow)])
    }

    /// In TypeScript a capture goes with the last separator, or it would become an assertion.
    fn before_last_capture<'t>(&self, token: Node<'t>) -> Option<Node<'t>> {
        if self.model.options.grammar.has_types() && token.is_in_capture_clause() {
            return token.parent()?.child_at(0);
        }
        Some(token)
    }

    fn syntax(&mut self, diagnostic: &Diagnostic) -> Option<()> {
        let (node, span) = (self.node, self.span);
        match &self.model.text()[span.range()] {
            _ if diagnostic.cause == Some(Cause::UnclosedCall) => {
                self.offer("Add the `)`", [Edit::insert(span.end, ")")])
            }
            "??." => self.offer("Write `?.`", [Edit::replace(span, "?.")]),
            separator if diagnostic.cause == Some(Cause::TrailingSeparator) => {
                let previous = self
                    .model
                    .tree
                    .token_before(span.start)
                    .and_then(|it| self.before_last_capture(it))
                    .map(|it| Span::new(it.span().end, span.end));
                let removed = previous.filter(|&it| !has_comments(self.model, it)).unwrap_or(span);
                self.offer(format!("Remove the `{separator}`"), [Edit::delete(removed)])
            }
            "(" => {
                let end = node
                    .next_sibling()
                    .and(node.parent())?
                    .children()
                    .next_back()
                    .filter(|it| it.is(Kind::Unfinished))?;
                self.offer("Add the `)`", [Edit::insert(end.span().start, ")")])
            }
            "await" if node.is(Kind::Token) || node.parent_kind() == Kind::Stage => {
                let function = node
                    .enclosing_function()
                    .filter(|it| it.kind().is_function() && it.token("async").is_none())?;
                let start = function.children().find(|it| {
                    !it.is_token("static") && !it.is_modifier() && !it.text().starts_with('@')
                })?;
                (!matches!(start.text(), "get" | "set" | "constructor" | "composite"))
                    .then_some(())?;
                self.offer(
                    "Make the function `async`",
                    [Edit::insert(start.span().start, "async ")],
                )
            }
            _ if diagnostic.cause == Some(Cause::PrivateNameForProperty) => self
                .offer("Read it as a property of the topic", [Edit::insert(span.start + 1, ".")]),
            _ if node.is(Kind::Stage)
                && node.previous_sibling().is_none()
                && node.next_sibling().is_none() =>
            {
                self.remove_capture()
            }
            _ => None,
        }
    }
}
