//! Shortens a type, as TypeScript prints it, by leaving out whole parts.

const MOST_DEPTH: usize = 4;
const MOST_ITEMS: usize = 12;
const LONGEST_LITERAL: usize = 20;

/// How much of a type is shown.
#[derive(Clone, Copy)]
struct Detail {
    /// Of brackets inside brackets.
    depth: usize,
    /// Of each list and each union.
    items: usize,
}

/// On one line, in the most detail that fits `width`. A name is never cut, and so may be longer.
pub fn shorten(written: &str, width: usize) -> String {
    let lines: Vec<_> = written.split(char::is_control).map(str::trim).collect();
    let whole = lines.join(" ");
    let fits = |it: &String| it.chars().count() <= width;
    if fits(&whole) {
        return whole;
    }
    let at_depth = |depth| (1..=MOST_ITEMS).rev().map(move |items| Detail { depth, items });
    let mut shorter = (0..=MOST_DEPTH).rev().flat_map(at_depth).map(|it| union(&whole, it));
    shorter.find(fits).unwrap_or_else(|| union(&whole, Detail { depth: 0, items: 1 }))
}

fn union(text: &str, detail: Detail) -> String {
    let intersection = |text: &str| list(text, &["&"], " & ", detail, |it| operand(it, detail));
    list(text, &["|"], " | ", detail, intersection)
}

fn operand(text: &str, detail: Detail) -> String {
    pieces(text).map(|it| piece(it, detail)).collect()
}

fn piece(text: &str, detail: Detail) -> String {
    let mut characters = text.chars();
    let (Some(open), Some(close)) = (characters.next(), characters.next_back()) else {
        return text.to_owned();
    };
    let inside = characters.as_str().trim();
    let inner = detail.depth.checked_sub(1).map(|depth| Detail { depth, ..detail });
    match (open, inner) {
        _ if inside.is_empty() => text.to_owned(),
        ('"' | '\'' | '`', _) if inside.chars().count() <= LONGEST_LITERAL => text.to_owned(),
        ('{', Some(inner)) => {
            format!("{{ {} }}", list(inside, &[";", ","], ", ", detail, |it| key(it, inner)))
        }
        ('(' | '[' | '<', Some(inner)) => {
            format!("{open}{}{close}", list(inside, &[","], ", ", detail, |it| union(it, inner)))
        }
        _ => format!("{open}…{close}"),
    }
}

/// A member's name. A method keeps its parentheses.
fn key(member: &str, detail: Detail) -> String {
    let member = member.strip_prefix("readonly ").unwrap_or(member);
    let head = pieces(member).take_while(|&it| it != ":").filter(|it| !it.starts_with('<'));
    head.map(|it| if it.starts_with('(') { "()".to_owned() } else { piece(it, detail) }).collect()
}

/// The first items, and `…` for the others.
fn list(
    text: &str,
    separators: &[&str],
    joint: &str,
    detail: Detail,
    show: impl Fn(&str) -> String,
) -> String {
    let pieces: Vec<_> = pieces(text).collect();
    let items = pieces.split(|it| separators.contains(it)).map(<[_]>::concat);
    let mut shown = Vec::new();
    for item in items.filter(|it| !it.trim().is_empty()) {
        let item = item.trim();
        // TypeScript has its own way to leave items out: `... 5 more ...`.
        if shown.len() == detail.items || item == "..." || item.starts_with("... ") {
            shown.push("…".to_owned());
            break;
        }
        shown.push(show(item));
    }
    shown.join(joint)
}

/// Each string, each pair of brackets with all in it, each `=>`, and each other character.
fn pieces(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (mut end, mut depth) = (0, 0_usize);
        while end < rest.len() && (end == 0 || depth > 0) {
            match rest.as_bytes()[end] {
                b'{' | b'(' | b'[' | b'<' => depth += 1,
                b'}' | b')' | b']' | b'>' => depth = depth.saturating_sub(1),
                _ => {}
            }
            end += token_length(&rest[end..]);
        }
        let piece;
        (piece, rest) = rest.split_at(end);
        Some(piece).filter(|it| !it.is_empty())
    })
}

fn token_length(text: &str) -> usize {
    let mut characters = text.char_indices();
    match characters.next() {
        Some((_, quote @ ('"' | '\'' | '`'))) => {
            while let Some((at, character)) = characters.next() {
                match character {
                    '\\' => _ = characters.next(),
                    _ if character == quote => return at + 1,
                    _ => {}
                }
            }
            text.len()
        }
        _ if text.starts_with("=>") => 2,
        _ => characters.offset(),
    }
}

#[cfg(test)]
mod tests {
    use super::shorten;

    const ORDER: &str =
        "{\n    id: number;\n    customer: { name: string; };\n    deliveryAddress?: string;\n}";

    #[test]
    fn whole_parts_are_left_out() {
        for (written, width, expected) in [
            ("{\n    a: 'x  y';\n}", 24, "{ a: 'x  y'; }"),
            ("ORDER[]", 40, "{ id, customer, deliveryAddress? }[]"),
            ("ORDER[]", 24, "{ id, customer, … }[]"),
            ("Promise<Map<string, ORDER>>", 41, "Promise<Map<string, { id, customer, … }>>"),
            ("Promise<ORDER | undefined>", 12, "Promise<…>"),
            (r#""a | b" | "c\"}" | "red" | "green""#, 24, r#""a | b" | "c\"}" | …"#),
            (r#""one very long sentence indeed" | null"#, 24, r#""…" | null"#),
            ("(a: ORDER, b: () => void) => string", 24, "(a: {…}, …) => string"),
            (
                "{ readonly größe: 1; map<T>(f: () => T): T; [key: string]: 1; }",
                40,
                "{ größe, map(), [key: string] }",
            ),
            ("{ a: string; b: string; ... 9 more ...; z: string; }", 24, "{ a, b, … }"),
            ("[number, number, number, number]", 24, "[number, number, …]"),
            ("AnUncommonlyLongNameOfAType<string>", 12, "AnUncommonlyLongNameOfAType<…>"),
        ] {
            assert_eq!(shorten(&written.replace("ORDER", ORDER), width), expected);
        }
    }

    #[test]
    fn a_type_that_is_cut_off_anywhere_gets_one_line() {
        let written = format!("Map<'é\\'', (a: {ORDER}) => [`é`]>");
        for (at, _) in written.char_indices() {
            for part in [&written[..at], &written[at..]] {
                assert!(!shorten(part, 8).contains('\n'), "{part}");
            }
        }
    }
}
