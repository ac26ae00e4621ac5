//! Finds a name in the code near a stack frame, which the engine places only roughly.

use crate::text::is_in_word;

/// How far from the frame's own place the name is looked for, in bytes.
const REACH: usize = 4000;

/// Where `name` stands, given the frame of a read of it or a call to it. The frame of a read is at
/// the name or the start of its path, and that of a call somewhere in its last argument.
pub fn find(code: &str, offset: usize, name: &str) -> Option<usize> {
    let ends_in_name = |end: usize| {
        let before = code[..end].strip_suffix(name)?;
        let is_word = !before.ends_with(is_in_word) && !code[end..].starts_with(is_in_word);
        is_word.then_some(before.len())
    };
    let start = code.floor_char_boundary(offset.saturating_sub(REACH));
    let end = code.floor_char_boundary(offset + REACH);

    let in_path = || {
        let path = &code[offset..end];
        let length = path.find(|it| !is_in_path(it) && !"'\"[".contains(it)).unwrap_or(path.len());
        path[..length]
            .match_indices(name)
            .find_map(|(at, _)| ends_in_name(offset + at + name.len()))
    };
    let callee = || {
        let mut closed = 0;
        code[start..offset].rmatch_indices(['(', ')']).find_map(|(at, bracket)| {
            match (bracket, closed) {
                (")", _) => closed += 1,
                (_, 1..) => closed -= 1,
                _ => {
                    return ends_in_name(
                        code[..start + at].trim_end_matches(['?', '.', ' ']).len(),
                    );
                }
            }
            None
        })
    };
    let on_line = || {
        let found = code[start..end].match_indices(name);
        let words = found.filter_map(|(at, _)| ends_in_name(start + at + name.len()));
        let near = words.filter(|&at| !code[at.min(offset)..at.max(offset)].contains('\n'));
        near.min_by_key(|&at| (at < offset, at.abs_diff(offset)))
    };
    in_path().or_else(callee).or_else(on_line)
}

/// Whether the code needs the value of the word between these texts. It does not if it tests for it
/// with `typeof` or `in`, or supplies it.
pub fn is_use(before: &str, after: &str) -> bool {
    let path = before.trim_end_matches(['\'', '"', '[']).trim_end_matches(is_in_path);
    let operator = path.trim_end_matches(|it: char| it == '(' || it.is_whitespace());
    let is_typeof = operator.ends_with("typeof") && !after.starts_with(['.', '(', '[', '?']);
    let after = after.trim_start_matches(['\'', '"', ']']).trim_start();
    let assigned = after.strip_prefix("??").or(after.strip_prefix("||")).unwrap_or(after);
    let is_assigned = assigned.starts_with('=') && !assigned.starts_with("==");
    !is_typeof && !is_assigned && !after.starts_with("in ")
}

/// Whether the word after this text is read from an object.
pub fn is_property(before: &str) -> bool {
    before.ends_with(['.', '\'', '"'])
}

/// Where `name` first stands as a whole word.
pub fn first(code: &str, name: &str) -> Option<usize> {
    code.match_indices(name).map(|(at, _)| at).find(|&at| {
        !code[..at].ends_with(is_in_word) && !code[at + name.len()..].starts_with(is_in_word)
    })
}

fn is_in_path(character: char) -> bool {
    is_in_word(character) || matches!(character, '.' | '?')
}
