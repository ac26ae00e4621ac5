//! The source map in the format that browsers, Node and bundlers read: version 3.

use sourcemap::SourceMapBuilder;

use crate::{
    lower::Lowered,
    model::Model,
    text::{BYTE_ORDER_MARK, LineIndex, Span, is_in_word},
};

impl Lowered {
    /// JSON, with the source in it under `source_url`. A consumer takes the nearest mapping to the
    /// left, so every token of copied text has one.
    pub fn portable_map(&self, model: &Model, source_url: &str) -> String {
        self.portable_map_of(model.text(), source_url)
    }

    /// The same, for a file that has no one model.
    pub fn portable_map_of(&self, text: &str, source_url: &str) -> String {
        let mut builder = SourceMapBuilder::new(None);
        let source = builder.add_source(source_url);
        builder.set_source_contents(source, Some(text.trim_start_matches(BYTE_ORDER_MARK)));
        let lines = LineIndex::of_javascript(&self.text);
        let source_lines = LineIndex::of_javascript(text);
        for (segment, run) in self.map.runs() {
            for offset in
                token_starts(&self.text, run).take(if segment.is_copy { usize::MAX } else { 1 })
            {
                let origin =
                    segment.source.start + if segment.is_copy { offset - run.start } else { 0 };
                let (to_line, to_column) = place(&lines, &self.text, offset);
                let (line, column) = place(&source_lines, text, origin);
                builder.add_raw(to_line, to_column, line, column, Some(source), None, false);
            }
        }
        let mut json = Vec::new();
        builder.into_sourcemap().to_writer(&mut json).expect("writing to memory succeeds");
        String::from_utf8_lossy(&json).into_owned()
    }
}

fn token_starts(text: &str, run: Span) -> impl Iterator<Item = usize> {
    let mut was_word = false;
    text[run.range()].char_indices().filter_map(move |(at, character)| {
        let continues = std::mem::replace(&mut was_word, is_in_word(character)) && was_word;
        (!continues && !character.is_whitespace()).then_some(run.start + at)
    })
}

fn place(lines: &LineIndex, text: &str, offset: usize) -> (u32, u32) {
    let position = lines.file_position(text, offset);
    (position.line as u32, position.character as u32)
}

#[cfg(test)]
mod tests {
    use crate::{lower::Form, testing::analyse};

    #[test]
    fn a_line_or_paragraph_separator_ends_a_line_on_both_sides() {
        let source = "a = 'x\u{2028}y' |> first; /* \u{2029} */ b\u{2028}|> f(#, second);\nthird;";
        let analysis = analyse(source);
        let lowered = analysis.lower(Form::Js);
        let json = lowered.portable_map(analysis.model(), "a.pipe");
        let map = sourcemap::SourceMap::from_slice(json.as_bytes()).unwrap();
        for word in ["first", "second", "third"] {
            let place = |text: &str| {
                let lines = text.split(['\n', '\u{2028}', '\u{2029}']);
                (0..).zip(lines).find_map(|(line, it)| Some((line, it.find(word)? as u32))).unwrap()
            };
            let (line, column) = place(&lowered.text);
            assert_eq!(map.lookup_token(line, column).unwrap().get_src(), place(source), "{word}");
        }
    }

    #[test]
    fn a_word_maps_to_its_own_line_and_column() {
        let analysis = analyse("const a = '😀' |> first\n  |> f(#, second);");
        let lowered = analysis.lower(Form::Js);
        let json = lowered.portable_map(analysis.model(), "a.pipe");
        let map = sourcemap::SourceMap::from_slice(json.as_bytes()).unwrap();
        for (word, line, column) in [("first", 0, 18), ("second", 1, 10)] {
            let text = lowered.text.lines().nth(line as usize).unwrap();
            let at = text[..text.find(word).unwrap()].encode_utf16().count();
            assert_eq!(map.lookup_token(line, at as u32).unwrap().get_src(), (line, column));
        }
    }
}
