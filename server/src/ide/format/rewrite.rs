//! One pass from left to right, in which each pipeline takes its indentation from the new text.

use std::collections::HashSet;

use super::{
    indentation::{indent_at, is_literal, leading_space},
    joint::{self, Joint},
    prettier::kept_indent,
};
use crate::{
    model::Model,
    syntax::Node,
    text::{Span, line_breaks},
};

enum Event<'m> {
    Begin {
        /// The indentation of the stages, where it is to stay.
        kept: Option<&'m str>,
    },
    Joint {
        joint: Joint<'m>,
        breaks: bool,
        leads: bool,
    },
    /// The white space on either side of a capture's `as`.
    Space(Span),
}

pub fn rewritten(
    model: &Model,
    chosen: &[usize],
    too_long: &HashSet<usize>,
    level: &str,
) -> String {
    let mut writer =
        Writer { model, text: String::new(), at: 0, line_start: 0, stages: Vec::new() };
    let mut indents = vec![String::new(); model.pipelines.len()];
    for (offset, pipeline, event) in events(model, chosen, too_long) {
        writer.copy_to(offset);
        match event {
            Event::Begin { kept } => {
                let (old, new) = (indent_at(model, offset), writer.indent());
                let step = kept.and_then(|it| it.strip_prefix(old)).unwrap_or(level);
                indents[pipeline] = match kept {
                    Some(kept) if old == new => kept.to_owned(),
                    _ => format!("{new}{step}"),
                };
            }
            Event::Space(span) => writer.replace(span, " "),
            Event::Joint { joint, breaks, leads } => {
                let text = if breaks {
                    joint.on_two_lines(leads, line_ending(model, offset), &indents[pipeline])
                } else {
                    joint.on_one_line()
                };
                writer.replace(joint.span, &text);
                writer.enter(joint.stage.span());
            }
        }
    }
    writer.copy_to(model.text().len());
    writer.text
}

fn events<'m>(
    model: &'m Model,
    chosen: &[usize],
    too_long: &HashSet<usize>,
) -> Vec<(usize, usize, Event<'m>)> {
    let mut events = Vec::new();
    for &index in chosen {
        let pipeline = &model.pipelines[index];
        let joints = joint::joints(model, pipeline);
        let kept = kept_indent(model, pipeline, &joints);
        events.push((pipeline.whole(&model.tree).span().start, index, Event::Begin { kept }));
        let takes_lines = too_long.contains(&index) || joint::spans_lines(&joints);
        let leads = !pipeline.is_def || joint::separators_lead(&joints);
        for joint in joints {
            let breaks = takes_lines || joint.has_line_break();
            events.push((joint.span.start, index, Event::Joint { joint, breaks, leads }));
        }
        for stage in pipeline.stages.iter().filter(|it| it.capture.is_some()) {
            let parts: Vec<_> = model.node(stage.node).children().map(Node::span).collect();
            let gaps = parts.windows(2).map(|pair| Span::new(pair[0].end, pair[1].start));
            let gaps = gaps.filter(|&gap| model.tree.comments_in(gap).is_empty());
            events.extend(gaps.map(|gap| (gap.start, index, Event::Space(gap))));
        }
    }
    events.sort_by_key(|event| event.0);
    events
}

/// That of the line at `offset`, or of the one before it where the text ends without one.
fn line_ending(model: &Model, offset: usize) -> &'static str {
    let (text, line) = (model.text(), model.lines.line_of(offset));
    let ending_of = |line| {
        let rest = &text[model.lines.line_span(text, line).end..];
        ["\r\n", "\n", "\r"].into_iter().find(|ending| rest.starts_with(ending))
    };
    ending_of(line).or_else(|| ending_of(line.checked_sub(1)?)).unwrap_or("\n")
}

struct Writer<'m> {
    model: &'m Model,
    text: String,
    /// How much of the source is done.
    at: usize,
    line_start: usize,
    /// The stages around `at`, innermost last.
    stages: Vec<Shift<'m>>,
}

/// How the indentation of a stage's first line changed. Its other lines follow.
struct Shift<'m> {
    end: usize,
    from: &'m str,
    to: String,
}

impl Writer<'_> {
    fn indent(&self) -> &str {
        leading_space(&self.text[self.line_start..])
    }

    fn push(&mut self, text: &str) {
        if let Some(start) = line_breaks(text).last() {
            self.line_start = self.text.len() + start;
        }
        self.text.push_str(text);
    }

    fn replace(&mut self, span: Span, text: &str) {
        self.push(text);
        self.at = span.end;
    }

    fn enter(&mut self, stage: Span) {
        let (from, to) = (indent_at(self.model, stage.start), self.indent().to_owned());
        self.stages.push(Shift { end: stage.end, from, to });
    }

    fn copy_to(&mut self, end: usize) {
        let (source, start) = (self.model.text(), self.at);
        for line in line_breaks(&source[start..end]).map(|it| start + it) {
            self.replace(Span::new(self.at, line), &source[self.at..line]);
            while self.stages.pop_if(|it| it.end <= line).is_some() {}
            if let Some(shift) = self.stages.last()
                && shift.from != shift.to
                && source[line..end].starts_with(shift.from)
                && !source[line..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
                && !is_literal(self.model, line)
            {
                self.text.push_str(&shift.to);
                self.at += shift.from.len();
            }
        }
        self.replace(Span::new(self.at, end), &source[self.at..end]);
    }
}
