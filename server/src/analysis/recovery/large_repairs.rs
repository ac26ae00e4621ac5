//! Where no small edit helps, code is cut out: as little as lets the rest be read.

use super::{
    layout::Misfit,
    site::Site,
    tokens::{Token, line_around},
};
use crate::text::{Edit, Span};

/// Headers that between them suit any body.
const HEADERS: [&str; 7] = [
    "async function* _() {",
    "async *_() {",
    "class _ {",
    "switch (_) {",
    "_: {",
    "_ = {",
    "interface _ {",
];
const FILLERS: [&str; 5] = ["", "_;", "_,", "|> _", "_"];
/// How many statements or members around the stop are tried, one inside the other.
const MOST_LEVELS: usize = 4;

/// Repairs of one line: that of the stop, the one before it, or a header.
pub fn in_line(site: &Site) -> Vec<Edit> {
    let stop = site.stop_index();
    let mut edits = Vec::from_iter(unterminated_comment(site));
    if !site.is_in_string() {
        cut_line(site, stop, &mut edits);
    }
    if site.layout.places[stop].begins_line && site.before(stop).is_some_and(|it| it.text != ";")
        || site.is_in_string()
    {
        cut_line(site, stop - 1, &mut edits);
    }
    if let Some(opener) = site.layout.places[stop].opener.filter(|&it| site.layout.is_block(it)) {
        cut_line(site, opener, &mut edits);
    }
    edits.extend(lost_header(site));
    edits.extend(site.layout.suspects().filter_map(|it| half_typed_line(site, it)));
    edits
}

/// Cuts the last line in a bracket that is left open, and closes what is still open without it.
fn half_typed_line(site: &Site, misfit: Misfit) -> Option<Edit> {
    let Misfit::Unclosed { next, .. } = misfit else { return None };
    let first = site.first_on_line(next - 1);
    let kept = if site.tokens[first].text == "}" { first + 1 } else { first };
    let line = Span::new(site.tokens[kept.min(next)].span.start, site.gap_before(next));
    (line.start < line.end).then(|| site.replace(line, &site.closers_due(kept, next)))
}

/// Lines that are indented under nothing may have lost their header to a cut or a comment.
fn lost_header(site: &Site) -> Vec<Edit> {
    let (places, stop) = (&site.layout.places, site.stop_index());
    let depth = places[stop].indentation.len();
    let lines = (0..=stop).rev().filter(|&it| places[it].begins_line);
    let first = lines.take_while(|&it| places[it].indentation.len() >= depth).last();
    let is_orphan = |&it: &usize| depth > 0 && places[it].opener.is_none_or(|open| open + 1 < it);
    let Some(first) = first.filter(is_orphan) else { return Vec::new() };
    let outer = first.checked_sub(1).map_or("", |it| places[it].indentation);
    HEADERS.map(|it| site.insert(site.gap_before(first), &format!("\n{outer}{it}"))).into()
}

fn cut_line(site: &Site, index: usize, edits: &mut Vec<Edit>) {
    let line_start = site.first_on_line(index);
    // In the header of a loop, a `;` ends nothing.
    let is_loop = site.tokens[line_start].text == "for";
    let after_statement = (line_start..index).rfind(|&it| site.tokens[it].text == ";");
    let first = after_statement.filter(|_| !is_loop).map_or(line_start, |it| it + 1);
    let from = site.tokens[index].span.start;
    let rest = &site.text[from..line_around(site.text, from).end];
    let code = rest[..rest.find(" //").unwrap_or(rest.len())].trim_end();

    let code = &code[..code.find(';').filter(|_| !is_loop).map_or(code.len(), |at| at + 1)];

    let (end, whole) = (from + code.len(), site.tokens[first].span.start);
    let opened = site.layout.openers(index).take_while(|&it| it >= first);
    let closers: String = opened.filter_map(|it| Some(site.pair_of(it)?.closer())).collect();
    let last = &code[code.trim_end_matches([';', ',', '{']).len()..];
    for operand in ["", "_"] {
        edits.push(site.replace(Span::new(from, end), &format!("{operand}{closers}{last}")));
    }
    let closer = if site.tokens[first].text == "}" { "} " } else { "" };
    let stand_ins: &[&str] = match code.chars().next_back() {
        Some('{') => &[
            &HEADERS[..],
            &["_(async () => {", "_({", "if (_) {", "try {", "finally {", "enum _ {", "{"],
        ]
        .concat(),
        Some('(') => &["_("],
        _ if code.ends_with('=') || site.tokens[first].text == "def" => &["", "def _(_) =", "_ ="],
        Some('[') => &["_ = [", "_(["],
        _ => &FILLERS,
    };
    let cut = |it| site.replace(Span::new(whole, end), &format!("{closer}{it}"));
    edits.extend(stand_ins.iter().map(cut));
}

/// Its lines are no code. Those that begin with `*` show how far it was meant to go.
fn unterminated_comment(site: &Site) -> Option<Edit> {
    let line =
        line_around(site.text, site.gap_before(site.stop_index()).max(site.stop().span.start));
    let start = line.start + site.text[line.range()].find("/*")?;
    let rest = Some(&site.text[start..]).filter(|it| !it.contains("*/"))?;
    let mut lines = rest.split_inclusive('\n').enumerate();
    let is_inside = |(number, it): &(usize, &str)| *number == 0 || it.trim_start().starts_with('*');
    let length: usize = lines.by_ref().take_while(is_inside).map(|(_, it)| it.len()).sum();
    Some(Edit::delete(Span::new(start, start + rest[..length].trim_end().len())))
}

/// Cuts each statement around the stop, as its indentation marks it out.
pub fn statements(site: &Site) -> Vec<Edit> {
    let places = &site.layout.places;
    let (mut edits, mut depth) = (Vec::new(), usize::MAX);
    let lines = (0..places.len()).rev().filter(|&it| places[it].begins_line);
    for first in lines.filter(|&it| !site.tokens[it].text.is_empty()) {
        let indentation = places[first].indentation.len();
        if indentation < depth && !continues(site.tokens[first].text) {
            let start = site.tokens[first].span.start;
            let end = end_of_statement(site.text, start, indentation);
            edits.push(site.replace(Span::new(start, end), ""));
            // At the stop, the statement before may be the broken one.
            depth = if first == site.stop_index() { indentation + 1 } else { indentation };
        }
    }
    edits.truncate(MOST_LEVELS);
    edits
}

fn continues(code: &str) -> bool {
    code.starts_with([')', ']', '}', '|', '.']) || code.starts_with("</")
}

fn end_of_statement(text: &str, start: usize, indentation: usize) -> usize {
    let (mut end, mut next) = (start, start);
    for line in text[start..].split_inclusive('\n') {
        let code = Token::after(line, 0);
        let is_inside = code.span.start > indentation
            || (code.span.start == indentation && continues(code.text));
        if !code.text.is_empty() {
            if next > start && !is_inside {
                break;
            }
            end = next + line.trim_end().len();
        }
        next += line.len();
    }
    end
}
