//! However a text came about, the server says the same of it as of a fresh copy.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::{Client, position};

const EDITED: &str = "untitled:edited";
const FRESH: &str = "untitled:fresh";

const PROGRAM: &str = "const total = ['é', '😀']\r\n  |> #.map(x => x |> f)\r  |> `${#}€`\n  |> g;\n\
    async function h(a) {\n  return a |> await # |> (# ? 1 : /[/]/) |> new A.B;\n}\n";

const TYPED_PROGRAM: &str = "type A<T> = T extends [infer U] ? { é?: U } : (a: T) => 1\r\n\
    const total = xs! as A<1> as all\n  |> #.map<A<1>>(<T,>(x: T) => x |> f as B)\r  |> new Set<1>\n  |> g(#, all);\n\
    class C { private a: 1 = 1 |> h; m(a: 1): void }\n";

/// These parse wherever a statement can begin.
const STATEMENTS: [&str; 5] = ["a |> f(#);", "'😀' |> g();\r\n", "/* é */", "b\n|> [#]\r;", "#;\n"];

#[rustfmt::skip]
const FRAGMENTS: [&str; 30] = [
    "|>", " |> ", "|> #.", "|> f(", "|", "#", "%", "(", ")", "{", "}", "[", "`", "${", "'", "/", "/*",
    "//", "=>", "?", ";", " ", "x", "let x", "<a>", "é", "😀", "\n", "\r", "\r\n",
];

const TYPED_FRAGMENTS: [&str; 6] = ["<", ">", " as ", ":", "!", " as n |> "];

#[test]
fn random_edits_end_where_a_fresh_opening_begins() {
    let seeds = std::env::var("PIPE_SEEDS").map_or(12, |count| count.parse().unwrap());
    let mut desugared = 0;
    // With seed 30, tree-sitter's incremental recovery differs from a fresh one.
    for seed in (0..seeds).chain([30]) {
        let mut session = Session::start(seed);
        for version in 2..150 {
            session.edit(version);
            // Unchecked edits pile up on a tree that is several versions old.
            if session.random.u8(..4) > 0 {
                desugared += u64::from(session.compare(version));
            }
        }
    }
    assert!(desugared > 5 * seeds, "only {desugared} texts were fit to be compared whole");
}

/// Diagnostics, a hover, and the desugared text.
type Observed = (String, Value, Result<Value, Value>);

struct Session {
    client: Client,
    random: Rng,
    seed: u64,
    utf8: bool,
    language: &'static str,
    text: String,
    /// Earlier texts. Without going back, the text would soon be broken for good.
    history: Vec<String>,
}

impl Session {
    fn start(seed: u64) -> Self {
        let utf8 = seed.is_multiple_of(2);
        let encodings = [if utf8 { "utf-8" } else { "utf-16" }];
        let capabilities = json!({"general": {"positionEncodings": encodings}});
        let mut client = Client::start_with(json!({"capabilities": capabilities}));
        let (language, program) =
            if seed % 3 == 1 { ("tpipe", TYPED_PROGRAM) } else { ("pipe", PROGRAM) };
        client.open_as(EDITED, language, program);
        let (random, text) = (Rng::with_seed(seed), program.into());
        Self { client, random, seed, utf8, language, text, history: Vec::new() }
    }

    fn edit(&mut self, version: i32) {
        let changes = (0..self.random.usize(1..3)).map(|_| self.change()).collect();
        self.client.change(EDITED, version, changes);
    }

    fn change(&mut self) -> Value {
        let (start, end, inserted) = if self.random.u8(..3) == 0 && !self.history.is_empty() {
            self.history.truncate(self.random.usize(1..=self.history.len()));
            let earlier = self.history.pop().unwrap();
            self.difference_to(&earlier)
        } else {
            self.history.push(self.text.clone());
            self.typing()
        };
        let range = json!({"start": self.position(start), "end": self.position(end)});
        self.text.replace_range(start..end, &inserted);
        json!({"range": range, "text": inserted})
    }

    fn typing(&mut self) -> (usize, usize, String) {
        let stops = stops(&self.text);
        let first = self.random.usize(..stops.len());
        let last = (first + self.random.usize(..6)).min(stops.len() - 1);
        let (start, end) = (stops[first], stops[last]);
        match self.random.u8(..4) {
            0 => (start, end, String::new()),
            1 => {
                let start = self.text[..start].rfind(';').map_or(0, |at| at + 1);
                (start, start, self.random.choice(STATEMENTS).unwrap().into())
            }
            2 if self.language == "tpipe" => {
                (start, start, self.random.choice(TYPED_FRAGMENTS).unwrap().into())
            }
            _ => (start, start, self.random.choice(FRAGMENTS).unwrap().into()),
        }
    }

    /// The smallest replacement that turns the text into `target`.
    fn difference_to(&self, target: &str) -> (usize, usize, String) {
        let (text, stops) = (&self.text, stops(&self.text));
        let start = *stops.iter().rfind(|&&at| target.starts_with(&text[..at])).unwrap();
        let rest = &target[start..];
        let end = *stops.iter().find(|&&at| at >= start && rest.ends_with(&text[at..])).unwrap();
        (start, end, rest.strip_suffix(&text[end..]).unwrap().into())
    }

    fn position(&self, offset: usize) -> Value {
        let before = self.text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        let line = before.rsplit('\n').next().unwrap();
        let column = if self.utf8 { line.len() } else { line.encode_utf16().count() };
        position(before.matches('\n').count(), column)
    }

    /// Returns whether the text was free of errors.
    fn compare(&mut self, version: i32) -> bool {
        let context = format!("seed {}, version {version}, text {:?}", self.seed, self.text);
        let offset = self.random.choice(stops(&self.text)).unwrap();
        self.client.open_as(FRESH, self.language, &self.text);
        let edited = self.observe(EDITED, version, offset);
        assert_eq!(edited, self.observe(FRESH, 1, offset), "{context}");
        edited.2.is_ok()
    }

    /// Desugaring gives back all the text around pipelines, so it also shows a misplaced edit.
    fn observe(&mut self, uri: &str, version: i32, offset: usize) -> Observed {
        let at = json!({"textDocument": {"uri": uri}, "position": self.position(offset)});
        let diagnostics = self.client.diagnostics(uri, version).to_string().replace(uri, "");
        let hover = self.client.request("textDocument/hover", at).unwrap();
        let desugared = self.client.command("pipe.desugar", json!({"uri": uri}));
        (diagnostics, hover, desugared)
    }
}

/// The offsets that a position can name: not inside a character, nor inside CRLF.
fn stops(text: &str) -> Vec<usize> {
    let splits_crlf = |at: usize| text[..at].ends_with('\r') && text[at..].starts_with('\n');
    (0..=text.len()).filter(|&at| text.is_char_boundary(at) && !splits_crlf(at)).collect()
}
