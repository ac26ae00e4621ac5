//! What the targets in `fuzz/` call. It exists only under `cargo fuzz`.

use tree_sitter::{InputEdit, Point};

use crate::{
    analysis::{Analysis, Diagnosed, Draft},
    ide,
    lower::{self, Form, Probe},
    model::{Dialect, FileKind, Options, TopicToken},
    project,
    syntax::{self, Grammar},
    text::Span,
};

/// Parses, then parses again incrementally without the first half.
pub fn scanner(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let grammar = [Grammar::JavaScript, Grammar::TypeScript, Grammar::Tsx][input.len() % 3];
    let mut tree = syntax::parse(&text, grammar, None).expect("the input is small");
    let cut = text.floor_char_boundary(text.len() / 2);
    let line_start = text[..cut].rfind('\n').map_or(0, |at| at + 1);
    tree.edit(&InputEdit {
        start_byte: 0,
        old_end_byte: cut,
        new_end_byte: 0,
        start_position: Point::default(),
        old_end_position: Point::new(text[..cut].matches('\n').count(), cut - line_start),
        new_end_position: Point::default(),
    });
    let rest = syntax::parse(&text[cut..], grammar, Some(&tree)).expect("the input is small");
    assert!(rest.root_node().end_byte() <= text.len() - cut);
}

pub fn analysis(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let others = [Dialect::Smart, Dialect::Fsharp, Dialect::Hack(TopicToken::Caret)];
    let dialect = others.get(input.len() % 8).copied().unwrap_or_default();
    let kind = if input.len().is_multiple_of(5) { FileKind::Either } else { FileKind::Pipe };
    let grammar = [Grammar::JavaScript, Grammar::TypeScript, Grammar::Tsx][input.len() % 3];
    let options = Options { grammar, ..Options::new(dialect, kind) };
    let analysis = Analysis::new(text.to_string(), options);
    for diagnostic in analysis.diagnostics() {
        assert!(text.get(diagnostic.span.range()).is_some());
    }
    let middle = text.floor_char_boundary(text.len() / 2);
    analysis.lower(Form::Js).portable_map(analysis.model(), "input");
    analysis.lower(Form::Nested);
    lower::typed(analysis.model(), true);
    lower::typed_with_probes(analysis.model());
    lower::for_recording(analysis.model(), "key", lower::Surroundings::Plain);
    lower::for_debugging(analysis.model());
    ide::hover(&analysis, middle, Form::Do);
    assert!(analysis.probe(&Probe { position: Some(middle), ..Probe::default() }).is_ok());
    ide::completion::completions(&analysis, middle);
    ide::signature::help(&analysis, middle);
    ide::actions::actions(&analysis, Span::empty(middle));
    ide::navigation::references(&analysis, middle, true);
    let layout = ide::format::Layout { width: 30, indent: "  ".into(), tab_width: 2 };
    ide::format::format(&analysis, Span::new(0, text.len()), &layout);
    drafts(&text, options);
}

/// Deletes a stretch at three places in turn, each time from the draft before.
fn drafts(text: &str, options: Options) {
    // Only a text that is mostly omitted gets a draft.
    let padding = " ".repeat(4 * text.len());
    let padded = |text: &str| format!("'{padding}'; a; b;\n{text}");
    let mut earlier = Diagnosed::Wholly(Analysis::new(padded(text), options).into());
    let mut text = text.to_owned();
    for quarter in [2, 1, 3] {
        let start = text.floor_char_boundary(text.len() * quarter / 4);
        text.drain(start..text.ceil_char_boundary(start + text.len() % 7));
        let Some(draft) = Draft::new(padded(&text), &earlier) else { return };
        for diagnostic in draft.diagnostics() {
            assert!(draft.text().get(diagnostic.span.range()).is_some());
        }
        earlier = Diagnosed::InDraft(draft.into());
    }
}

pub fn babel(input: &[u8]) {
    let folder = tempfile::tempdir().expect("there is a folder for temporary files");
    let file = folder.path().join([".babelrc", "babel.config.js", "package.json"][input.len() % 3]);
    std::fs::write(&file, input).expect("it can be written to");
    project::read_babel_configuration(&file);
}
