//! The edits of about one token that might let a parse go on, the likeliest first.

use super::{
    layout::Misfit,
    site::Site,
    tokens::{Pair, Role, Token, line_around},
};
use crate::text::{Edit, Span};

/// A parser notices most mistakes at once, or within this many tokens.
const NEAR_TOKENS: usize = 3;
/// It notices a wrong bracket or keyword later.
const FAR_TOKENS: usize = 24;

const KEYWORDS: [&str; 13] = [
    "const",
    "function",
    "if",
    "class",
    "for",
    "import",
    "export",
    "def",
    "composite",
    "try",
    "switch",
    "case",
    "async",
];
const TYPED_KEYWORDS: [&str; 3] = ["interface", "type", "enum"];
/// What only one construct needs.
const RARE: [&str; 13] =
    ["=>", "of", "from", "\"\"", "as", "else", "catch", "?", "()", "{}", "expression", "=> {", "*"];

pub fn all(site: &Site) -> Vec<Edit> {
    let stop = site.stop_index();
    let written = (0..=stop).rev().filter(|&it| it == stop || !site.tokens[it].text.is_empty());
    // A statement that has ended with its line is left alone, unless a stage or a dot follows it.
    let has_ended = |it: usize| {
        let goes_on = || it + 1 == stop && site.stop().text.starts_with(['|', '.']);
        it < stop
            && site.tokens[it].text == ";"
            && site.layout.places[it + 1].begins_line
            && !goes_on()
    };
    let recent: Vec<_> = written.take_while(|&it| !has_ended(it)).take(FAR_TOKENS).collect();
    let (near, far) = recent.split_at(recent.len().min(NEAR_TOKENS));

    let mut edits = Vec::new();
    quotes(site, &recent, &mut edits);
    // The grammar would take a quote on a later line for its end.
    if site.is_in_string() {
        return edits;
    }
    edits.extend(site.layout.places[stop].opener.and_then(|it| undoubled(site, it)));
    site.layout.suspects().for_each(|it| for_misfit(site, it, &mut edits));
    if let Some(tag) =
        site.layout.header_of(stop, &site.tokens).filter(|_| site.stop().text == "</")
    {
        let span = site.tokens[tag].span;
        edits.extend([site.insert(span.end, ">"), site.replace(span, ">")]);
    }
    if site.before(stop).is_some_and(|it| it.text == site.stop().text) {
        edits.push(site.replace(site.stop().span, ""));
    }
    if site.stop().text.is_empty() || site.layout.places[stop].begins_line {
        endings(site, &mut edits);
    }
    // What comes before the end of the file is unfinished, and not wrong.
    if !site.stop().text.is_empty() {
        around_stop(site, near, far, &mut edits);
    }
    let mut seen = std::collections::HashSet::new();
    let changes = |it: &Edit| !it.span.is_empty() || !it.text.trim().is_empty();
    edits.retain(|it| changes(it) && seen.insert((it.span, it.text.clone())));
    edits
}

/// Finishes a half-typed line.
fn endings(site: &Site, edits: &mut Vec<Edit>) {
    let (stop, gap) = (site.stop_index(), site.gap_before(site.stop_index()));
    let is_at_end = site.stop().text.is_empty();
    let line = site.first_on_line(stop.saturating_sub(1));
    let opened = site.layout.openers(stop).take_while(|&it| is_at_end || it >= line);
    let closers: String = opened.map(|it| site.closer_of(it, stop)).collect();
    let inside = ["", "_", "{}", "() {}", "= _", ": _", "_ {}", "_() {}", "from ''"];
    edits.extend(inside.map(|it| site.insert(gap, &format!("{it}{closers}"))));
    let after = ["", "_"].into_iter().flat_map(|it| ["{}", "= _"].map(|end| (it, end)));
    edits.extend(after.map(|(it, end)| site.insert(gap, &format!("{it}{closers} {end}"))));
}

fn around_stop(site: &Site, near: &[usize], far: &[usize], edits: &mut Vec<Edit>) {
    if site.stop().text == "{" {
        keywords(site, edits);
    }
    for &index in near {
        edits.extend(common(site, index).iter().map(|it| site.insert(site.gap_before(index), it)));
        edits.push(site.replace(site.tokens[index].span, ""));
    }
    for &index in near {
        edits
            .extend(common(site, index).iter().map(|it| site.replace(site.tokens[index].span, it)));
    }
    far.iter().for_each(|&it| brackets(site, it, edits));
    misread_opener(site, edits);
    keywords(site, edits);
    for (&index, code) in near.iter().take(2).flat_map(|it| RARE.map(|code| (it, code))) {
        edits.push(site.insert(site.gap_before(index), code));
        edits.push(site.replace(site.tokens[index].span, code));
    }
}

/// The repairs for a lost quote, which has turned the code after it into text.
pub fn for_long_literals(site: &Site) -> Vec<Edit> {
    let mut edits = Vec::new();
    for misfit in site.layout.suspects() {
        let Misfit::LongLiteral { opener } = misfit else { continue };
        let Token { span, text, .. } = site.tokens[opener];
        if site.has_odd_backticks || text != "`" {
            unpaired_quote(site, opener, &mut edits);
            edits.extend(["_", "{", "(", ")", "}", ","].map(|it| site.replace(span, it)));
        }
        // After a `${` that is left open, the closing backtick opens another template.
        let around = site.layout.openers(opener).take(2).find(|&it| site.tokens[it].text == "${");
        if let Some(around) = around.filter(|&it| it >= site.first_on_line(opener)) {
            edits.extend(["}", "_}", "}}"].map(|it| Edit::insert(span.start, it)));
            edits.push(Edit::delete(Span::new(site.tokens[around].span.start, span.start)));
        }
    }
    edits
}

/// Two on one line leave no trace in the layout.
fn undoubled(site: &Site, opener: usize) -> Option<Edit> {
    let Token { span, text, .. } = site.tokens[opener];
    (text == site.tokens[opener + 1].text).then(|| site.replace(span, ""))
}

/// A slip before a bracket can make it open something else, as a block becomes an object.
fn misread_opener(site: &Site, edits: &mut Vec<Edit>) {
    let Some(opener) = site.layout.places[site.stop_index()].opener else { return };
    edits.extend(["_", "=>", "=", "()"].map(|it| site.insert(site.gap_before(opener), it)));
    if let Some(before) = site.before(opener) {
        edits.extend(["", "_", "=>", "="].map(|it| site.replace(before.span, it)));
    }
    edits.extend(["", "(", "[", "{"].map(|it| site.replace(site.tokens[opener].span, it)));
}

/// What often stands before the token at `index`, or in its place.
fn common(site: &Site, index: usize) -> Vec<String> {
    let previous = site.before(index);
    let mut codes = Vec::new();
    if previous.is_none_or(|it| it.is_word() || !matches!(it.role, Role::Closes(_))) {
        codes.push("_".to_owned());
    }
    codes.extend(site.layout.places[index].opener.map(|it| site.closer_of(it, index)));
    if previous.is_some_and(Token::may_end_operand) {
        codes.extend([",", "=", ".", "|>", ":", ";"].map(String::from));
    }
    codes.extend(["(", "{", "["].map(String::from));
    let lines = [site.gap_before(index), site.tokens[index].span.start];
    if lines.iter().any(|&it| site.text[line_around(site.text, it).range()].contains(['<', '>'])) {
        codes.extend([">", "<", "</", "/>"].map(String::from));
    }
    codes
}

fn brackets(site: &Site, index: usize, edits: &mut Vec<Edit>) {
    let (token, gap) = (site.tokens[index], site.gap_before(index));
    let is_on_line = site.first_on_line(site.stop_index().saturating_sub(1)) <= index;
    if token.role == Role::Literal || !is_on_line {
        return;
    }
    if !token.is_word() || site.first_on_line(index) == index {
        edits.push(site.replace(token.span, ""));
    }
    let opener = site.pair_of(site.stop_index()).map(Pair::opener);
    let closer = site.layout.places[index].opener.map(|it| site.closer_of(it, index));
    let test = (site.stop().text == ":").then(|| "?".to_owned());
    for code in opener.into_iter().chain(closer).chain(test) {
        edits.extend([site.insert(gap, &code), site.replace(token.span, &code)]);
    }
}

/// A statement that has lost its keyword reads as an expression for a while.
fn keywords(site: &Site, edits: &mut Vec<Edit>) {
    let first = site.first_on_line(site.stop_index());
    let typed = TYPED_KEYWORDS.iter().filter(|_| site.options.grammar.has_types());
    let is_modifier = |it: &&Token| matches!(it.text, "export" | "default" | "async");
    let modifiers = site.tokens[first..].iter().take_while(is_modifier).count();
    let Some(token) = site.tokens.get(first + modifiers) else { return };
    for keyword in KEYWORDS.iter().chain(typed) {
        edits.extend([site.insert(token.span.start, keyword), site.replace(token.span, keyword)]);
    }
}

fn for_misfit(site: &Site, misfit: Misfit, edits: &mut Vec<Edit>) {
    match misfit {
        Misfit::Unclosed { opener, next } => unclosed(site, opener, next, edits),
        Misfit::Unopened { closer } => unopened(site, closer, edits),
        Misfit::LongLiteral { .. } => {}
    }
}

fn unclosed(site: &Site, opener: usize, next: usize, edits: &mut Vec<Edit>) {
    let (closer, span) = (site.closer_of(opener, next), site.tokens[opener].span);
    if let Some(Pair::Element(_)) = site.pair_of(opener) {
        edits.push(Edit::insert(span.end, "/"));
        let mut rest = (opener..next).filter(|&it| site.layout.places[it].opener == Some(opener));
        let end = rest.find(|&it| site.tokens[it].text == ">");
        edits.extend(end.map(|it| Edit::insert(site.tokens[it].span.start, "/")));
    }
    edits.extend(undoubled(site, opener));
    // A stray `;` or `}` makes a call look half-typed.
    if let Some(ender) = site.tokens.get(next + 1).filter(|_| site.tokens[next].text.is_empty()) {
        edits.extend(["", ",", "_", "=>", "."].map(|it| site.replace(ender.span, it)));
    }
    edits.push(site.insert(site.gap_before(next), &closer));
    if site.before(next).is_some_and(|it| matches!(it.text, ";" | ",")) {
        edits.push(site.insert(site.gap_before(next - 1), &closer));
        edits.push(site.replace(site.tokens[next - 1].span, &closer));
    }
    edits.push(site.replace(site.tokens[next].span, closer.trim_start()));
    let outer = site.layout.places[opener].opener.and_then(|it| site.pair_of(it));
    let others = ["", "_", ","].map(String::from).into_iter().chain(outer.map(Pair::closer));
    edits.extend(others.map(|it| site.replace(span, &it)));

    // Half-typed code leaves several open, and may lack its last operand too.
    let all = site.closers_due(next, next);
    edits.extend(["", "_"].map(|it| site.insert(site.gap_before(next), &format!("{it}{all}"))));
}

fn unopened(site: &Site, closer: usize, edits: &mut Vec<Edit>) {
    let Some(pair) = site.pair_of(closer) else { return };
    if let Some(header) = site.layout.header_of(closer, &site.tokens) {
        let span = site.tokens[header].span;
        edits.extend([site.insert(span.end, &pair.opener()), site.replace(span, &pair.opener())]);
    }
    let span = site.tokens[closer].span;
    edits.extend(["", "_", ";", "{"].map(|it| site.replace(span, it)));
}

fn quotes(site: &Site, recent: &[usize], edits: &mut Vec<Edit>) {
    let first = site.first_on_line(site.stop_index().saturating_sub(1));
    for quote in ["\"", "'", "`"] {
        let found = recent.iter().find(|&&it| it >= first && site.tokens[it].text == quote);
        let open = site.layout.places[site.stop_index()].opener;
        if let Some(index) = found.copied().or(open.filter(|&it| site.tokens[it].text == quote)) {
            unpaired_quote(site, index, edits);
        }
    }
}

/// The quote at `index` may be one of an odd number on its line.
fn unpaired_quote(site: &Site, index: usize, edits: &mut Vec<Edit>) {
    const MOST_PLACES: usize = 6;
    let Token { span, text: quote, .. } = site.tokens[index];
    let line = line_around(site.text, span.start);
    let written = &site.text[line.range()];
    if written.matches(quote).count().is_multiple_of(2) {
        return;
    }
    let places = |marks: &[char]| {
        Vec::from_iter(written.match_indices(marks).map(|(at, _)| line.start + at))
    };
    let quotes = written.match_indices(quote).map(|(at, _)| Span::new(at, at + 1));
    edits.extend(quotes.take(MOST_PLACES).map(|it| site.replace(it.shifted(line.start), "")));
    let ends = places(&[')', ']', '}', ';', ',', '>']).into_iter().chain([line.end]);
    let ends = ends.rev().filter(|&it| it > span.start).take(MOST_PLACES);
    let starts = places(&['(', '[', '=', ',', ':', ' ']).into_iter().map(|it| it + 1);
    let starts = starts.rev().filter(|&it| it <= span.start).take(2 * MOST_PLACES);
    edits.extend(ends.chain(starts).map(|it| Edit::insert(it, quote)));
}
