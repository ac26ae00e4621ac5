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
