/// `text` on one line, without control characters, and cut in the middle to `most` characters.
pub fn excerpt(text: &str, most: usize) -> String {
    let words = text.split(|it: char| it.is_whitespace() || it.is_control());
    let line: Vec<char> =
        words.filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" ").chars().collect();
    if line.len() <= most {
        return line.into_iter().collect();
    }
    let tail = most / 4;
    line[..most - tail - 1].iter().chain(&['…']).chain(&line[line.len() - tail..]).collect()
}

/// Unlike [`excerpt`], leaves the spaces inside a line as they are: they may be part of a value.
pub fn joined_lines(text: &str) -> String {
    text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
}

/// At most `most` characters, the last of which is `…` if any are left out.
pub fn cut_at_end(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}
