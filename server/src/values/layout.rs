//! Node's rules for quoting strings and for breaking entries into lines.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

const LINE: usize = 80;

pub fn quote(units: &[u16]) -> String {
    let has = |mark: char| units.contains(&(mark as u16));
    let interpolates =
        || units.windows(2).any(|pair| pair == [b'$'.into(), b'{'.into()] as [u16; 2]);
    let mark = match (has('\''), has('"')) {
        (true, false) => '"',
        (true, true) if !has('`') && !interpolates() => '`',
        _ => '\'',
    };
    let mut quoted = String::from(mark);
    for character in char::decode_utf16(units.iter().copied()) {
        let _ = match character {
            Ok('\n') => write!(quoted, "\\n"),
            Ok('\t') => write!(quoted, "\\t"),
            Ok('\r') => write!(quoted, "\\r"),
            Ok('\u{8}') => write!(quoted, "\\b"),
            Ok('\u{c}') => write!(quoted, "\\f"),
            Ok(special) if special == mark || special == '\\' => write!(quoted, "\\{special}"),
            Ok(control) if control.is_control() => write!(quoted, "\\x{:02X}", control as u32),
            Ok(plain) => quoted.write_char(plain),
            Err(lone) => write!(quoted, "\\u{:04x}", lone.unpaired_surrogate()),
        };
    }
    quoted.push(mark);
    quoted
}

/// Quotes a long string line by line.
pub fn string(units: &[u16], indent: usize) -> String {
    if units.len() <= 16 || units.len() + indent + 4 <= LINE {
        return quote(units);
    }
    let lines: Vec<_> =
        units.split_inclusive(|&unit| unit == u16::from(b'\n')).map(quote).collect();
    lines.join(&format!(" +\n{}", " ".repeat(indent + 2)))
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `head` ends with the opening bracket.
pub fn bracket(
    head: &str,
    entries: &[String],
    close: char,
    indent: usize,
    may_join: bool,
) -> String {
    if entries.is_empty() {
        return format!("{head}{close}");
    }
    let units = |text: &str| text.encode_utf16().count();
    let width: usize = entries.iter().map(|entry| units(entry) + 2).sum();
    let is_flat = !head.contains('\n') && !entries.iter().any(|entry| entry.contains('\n'));
    if may_join && is_flat && width + indent + units(head) + 10 <= LINE {
        return format!("{head} {} {close}", entries.join(", "));
    }
    let margin = " ".repeat(indent);
    format!("{head}\n{margin}  {}\n{margin}{close}", entries.join(&format!(",\n{margin}  ")))
}

/// Sets many short items in columns. With `is_cut`, the last is a note that keeps its own row.
pub fn rows(
    items: &[String],
    is_cut: bool,
    is_numeric: bool,
    indent: usize,
) -> Option<Vec<String>> {
    if items.len() <= 6 {
        return None;
    }
    let (cells, note) = items.split_at(items.len() - usize::from(is_cut));
    let total = cells.iter().map(|cell| cell.width() + 2).sum::<usize>() as f64;
    let widest = cells.iter().map(|cell| cell.width() + 2).max()?;
    if widest * 3 + indent >= LINE || (total / widest as f64 <= 5.0 && widest > 8) {
        return None;
    }
    // Aims at a square, a character being 2.5 times as high as it is wide.
    let bias = (widest as f64 - total / items.len() as f64).sqrt();
    let biased = (widest as f64 - 3.0 - bias).max(1.0);
    let square = ((2.5 * biased * cells.len() as f64).sqrt() / biased).round() as usize;
    let columns = square.min((LINE - indent) / widest).min(12);
    if columns <= 1 {
        return None;
    }
    let widths: Vec<usize> = (0..columns)
        .map(|at| {
            cells.iter().skip(at).step_by(columns).map(|cell| cell.width()).max().unwrap_or(0)
        })
        .collect();
    let row = |cells: &[String]| {
        let mut row = String::new();
        for (at, cell) in cells.iter().enumerate() {
            let padding = " ".repeat(widths[at] - cell.width());
            let _ = match (is_numeric, at + 1 == cells.len()) {
                (true, false) => write!(row, "{padding}{cell}, "),
                (true, true) => write!(row, "{padding}{cell}"),
                (false, false) => write!(row, "{cell}, {padding}"),
                (false, true) => write!(row, "{cell}"),
            };
        }
        row
    };
    Some(cells.chunks(columns).map(row).chain(note.iter().cloned()).collect())
}
