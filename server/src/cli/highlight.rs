use std::{io, path::PathBuf};

use super::{Outcome, Status, dialect::DialectArgs, input, output};
use crate::{
    analysis::{Analysis, Component},
    ide::colours::{self, Colour, Token},
    markup::Framework,
    model::Options,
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
        let pieces = pieces(&text, options, Framework::of(&args.file));
        output::print(&if args.html { html(&text, &pieces) } else { ansi(&text, &pieces) })?;
    } else {
        output::print(&shown(&text, Span::new(0, text.len())))?;
    }
    Ok(Status::Fine)
}

/// The whole text in order.
fn pieces(text: &str, options: Options, framework: Option<Framework>) -> Vec<Piece> {
    let tokens = match framework.map(|it| Component::new(text.to_owned(), it).scripts) {
        Some(scripts) => {
            scripts.iter().flat_map(|it| tokens(text, it.span, it.options(options))).collect()
        }
        None => tokens(text, Span::new(0, text.len()), options),
    };
    let (mut pieces, mut done) = (Vec::new(), 0);
    for Token { span, paint } in tokens {
        pieces.extend([(Span::new(done, span.start), None), (span, Some(paint.colour))]);
        done = span.end;
    }
    pieces.push((Span::new(done, text.len()), None));
    pieces
}

fn tokens(text: &str, module: Span, options: Options) -> Vec<Token> {
    let text = &text[module.range()];
    let parsed = syntax::parse(text, options.grammar, None);
    let analysis = Analysis::from_parsed(text.to_owned(), parsed, options, None);
    let found = colours::highlighted(&analysis);
    found.into_iter().map(|it| Token { span: it.span.shifted(module.start), ..it }).collect()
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

    #[test]
    fn a_terminal_gets_our_escapes_and_none_of_the_sources() {
        let text = "x |> # // \x1b[2J\r\n";
        assert_eq!(
            ansi(text, &pieces(text, Options::default(), None)),
            "x |> \x1b[1;31m#\x1b[0m \x1b[2m// ␛[2J\x1b[0m\n"
        );
    }
}
