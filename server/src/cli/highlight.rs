use std::{io, path::PathBuf};

use tree_sitter_highlight::{HighlightConfiguration, HighlightEvent, Highlighter};

use super::{Outcome, Status, dialect::DialectArgs, input, output};
use crate::{
    analysis::Analysis,
    ide::colours::{self, Colour, Paint},
    syntax,
    text::{BYTE_ORDER_MARK, Span},
};

#[derive(clap::Args)]
pub struct Args {
    /// The file, or `-` for standard input
    file: PathBuf,
    /// Print a `<pre>` element, with a class for each colour
    #[arg(long)]
    html: bool,
    #[command(flatten)]
    dialect: DialectArgs,
}

type Piece = (Span, Option<Colour>);

pub fn run(args: Args) -> Outcome {
    let text = input::read(&args.file)?;
    let options = input::options(&args.file, &args.dialect.overrides())?;
    if args.html || output::takes_colour(&io::stdout()) {
        let analysis = Analysis::new(text, options);
        let text = analysis.text();
        let pieces = pieces(&analysis).unwrap_or_else(|| vec![(Span::new(0, text.len()), None)]);
        output::print(&if args.html { html(text, &pieces) } else { ansi(text, &pieces) })?;
    } else {
        output::print(&shown(&text, Span::new(0, text.len())))?;
    }
    Ok(Status::Fine)
}

/// The whole text in order, or `None` if its syntax is not known.
fn pieces(analysis: &Analysis) -> Option<Vec<Piece>> {
    if !colours::has_syntax(analysis) {
        return None;
    }
    let mut config =
        HighlightConfiguration::new(syntax::language(), "pipe", colours::HIGHLIGHTS, "", "")
            .expect("the query suits its own grammar");
    let names: Vec<_> = config.names().iter().map(|&it| it.to_owned()).collect();
    config.configure(&names);
    let paints: Vec<_> = names.iter().map(|it| Paint::of_capture(it)).collect();
    let refined = colours::refinements(analysis.model());

    let text = analysis.text();
    let mut highlighter = Highlighter::new();
    let (mut open, mut pieces) = (Vec::new(), Vec::new());
    for event in highlighter.highlight(&config, text.as_bytes(), None, None, |_| None).ok()? {
        match event.ok()? {
            HighlightEvent::HighlightStart(highlight) => open.push(paints[highlight.0]),
            HighlightEvent::HighlightEnd => drop(open.pop()),
            HighlightEvent::Source { start, end } => {
                let span = Span::new(start, end);
                let colour = match (refined.get(&span), open.last().copied().flatten()) {
                    (Some(paint), _) => paint.map(|it| it.colour),
                    // The query takes every `$$` for the topic.
                    (_, Some(it)) if it.colour == Colour::Topic && &text[start..end] == "$$" => {
                        Some(Colour::Variable)
                    }
                    (_, paint) => paint.map(|it| it.colour),
                };
                pieces.push((span, colour));
            }
        }
    }
    Some(pieces)
}

/// Safe to print, with LF for each line ending. A CRLF can lie across two pieces.
fn shown(text: &str, span: Span) -> String {
    let mut piece = &text[span.range()];
    if span.start == 0 {
        piece = piece.strip_prefix(BYTE_ORDER_MARK).unwrap_or(piece);
    }
    if text[span.end..].starts_with('\n') {
        piece = piece.strip_suffix('\r').unwrap_or(piece);
    }
    output::printable(&piece.replace("\r\n", "\n").replace('\r', "\n"))
}

fn html(text: &str, pieces: &[Piece]) -> String {
    let mut html = String::from("<pre class=\"pipe\"><code>");
    for &(span, colour) in pieces {
        let escaped = shown(text, span).replace('&', "&amp;").replace('<', "&lt;");
        let escaped = escaped.replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;");
        html += &match colour {
            Some(colour) => format!("<span class=\"{}\">{escaped}</span>", colour.name()),
            None => escaped,
        };
    }
    html + "</code></pre>\n"
}

fn ansi(text: &str, pieces: &[Piece]) -> String {
    let styled = |&(span, colour): &Piece| match colour.and_then(style) {
        Some(style) => format!("\x1b[{style}m{}\x1b[0m", shown(text, span)),
        None => shown(text, span),
    };
    pieces.iter().map(styled).collect()
}

/// Only the terminal's own palette, so that light and dark themes both work.
fn style(colour: Colour) -> Option<&'static str> {
    use Colour::*;
    Some(match colour {
        Topic => "1;31",
        Capture => "1;36",
        CompositeParameter => "1;33",
        Macro => "1;34",
        Keyword | Decorator => "35",
        Function | Method => "34",
        Namespace | Type | Class => "36",
        String | Regexp => "32",
        Number => "33",
        Comment => "2",
        Parameter | Variable | Property | Operator => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::analyse;

    #[test]
    fn a_terminal_gets_our_escapes_and_none_of_the_sources() {
        let analysis = analyse("x |> # // \x1b[2J\r\n");
        assert_eq!(
            ansi(analysis.text(), &pieces(&analysis).unwrap()),
            "x |> \x1b[1;31m#\x1b[0m \x1b[2m// ␛[2J\x1b[0m\n"
        );
    }
}
