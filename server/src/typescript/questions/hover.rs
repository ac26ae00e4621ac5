//! The types of names, of stages and of the function that is being called.

use serde_json::{Value, json};

use super::Question;
use crate::{
    model::{Meaning, StageId},
    syntax::{Kind, Node},
    text::Span,
    typescript::{connection::Pending, scrub},
};

impl Question<'_> {
    /// Hovers at each position in the shadow with probes.
    fn probe(&self, positions: Vec<Option<Value>>) -> Vec<Option<Pending>> {
        let hover = |position: &Value| self.send("hover", json!({"position": position}));
        let send = || positions.iter().map(|it| it.as_ref().map(hover)).collect();
        let is_needed = positions.iter().any(Option::is_some);
        let pending = is_needed.then(|| self.send_about(&self.shadow.with_probes().text, send));
        pending.flatten().unwrap_or_else(|| positions.iter().map(|_| None).collect())
    }

    fn hover_text(&self, pending: Pending) -> Option<String> {
        let answer = self.wait(pending)?;
        let markdown = answer["contents"]["value"].as_str().filter(|it| !it.is_empty())?;
        Some(scrub::text(markdown, self.topic()))
    }

    /// Markdown, and the word that it is about.
    pub fn hover(&self, offset: usize) -> Option<(Span, String)> {
        let model = self.shadow.analysis().model();
        let role_of = |token: Node| match model.meaning(token) {
            Some(Meaning::Topic { .. }) => Some("topic"),
            Some(Meaning::Capture { .. }) => Some("capture"),
            _ => token.is_in_capture_clause().then_some("capture"),
        };
        let mut tokens = model.tree.tokens_at(offset).filter(|it| !it.is(Kind::Token));
        let token =
            tokens.find(|&it| role_of(it).is_some() || self.shadow.of_token(it).is_some())?;
        if let Some(role) = role_of(token) {
            let pending = self.probe(vec![self.shadow.with_probes().of_value(token)]).pop()??;
            let code =
                format!("({role}) {}: {}", token.text(), type_in(&self.hover_text(pending)?)?);
            return Some((token.span(), crate::ide::markdown::block("typescript", &code)));
        }
        // A composite is a function only in the shadow.
        if token.parent_kind() == Kind::Composite || token.parent_kind() == Kind::CompositeParameter
        {
            return None;
        }
        let pending = self.send("hover", json!({"position": self.shadow.of_token(token)?}));
        Some((token.span(), self.hover_text(pending)?))
    }

    /// The type of each stage's value, where TypeScript knows one.
    pub fn stage_types(&self, stages: &[StageId]) -> Vec<Option<String>> {
        let pending =
            self.probe(stages.iter().map(|&it| self.shadow.with_probes().of_stage(it)).collect());
        let type_of = |pending: Option<Pending>| {
            type_in(&self.hover_text(pending?)?).filter(|it| it != "any")
        };
        pending.into_iter().map(type_of).collect()
    }

    /// LSP's `SignatureHelp`.
    pub fn signature_help(&self, offset: usize) -> Option<Value> {
        let tree = &self.shadow.analysis().model().tree;
        // Elsewhere the call would be one of ours.
        let mut around = tree.token_before(offset)?.ancestors();
        around.find(|it| {
            it.is(Kind::Arguments) && (offset < it.span().end || it.is_broken())
                || it.is(Kind::Error)
        })?;
        let mut help =
            self.request("signatureHelp", json!({"position": self.shadow.in_arguments(offset)?}))?;
        scrub::all(&mut help, self.topic());
        Some(help).filter(|it| it["signatures"].as_array().is_some_and(|it| !it.is_empty()))
    }
}

/// The type in a hover on a constant. That has the type of its very literal, where a person expects
/// `string` or `number`.
fn type_in(markdown: &str) -> Option<String> {
    let code = markdown.split_once('\n')?.1.split("\n```").next()?;
    let written = code.split_once(": ")?.1;
    let is_one_string =
        written.starts_with('"') && written.ends_with('"') && !written.contains("\" | ");
    let widened = match written {
        _ if is_one_string => "string",
        _ if written.starts_with(|it: char| it.is_ascii_digit() || it == '-')
            && written.parse::<f64>().is_ok() =>
        {
            "number"
        }
        "true" | "false" => "boolean",
        _ => written,
    };
    Some(widened.to_owned())
}
