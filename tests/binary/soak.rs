//! A long session: many edits to several documents, with requests among them.

use fastrand::Rng;
use serde_json::json;

use crate::support::{Client, position, range};

const PROGRAM: &str = include_str!("../../examples/validation.pipe");
const EDITS: usize = 20_000;
const TYPED: [&str; 10] = ["x", " ", "\n", "|>", " |> f", "(", ")", "#", ".", " as y"];
const REQUESTS: [&str; 6] =
    ["hover", "completion", "inlayHint", "semanticTokens/full", "documentSymbol", "definition"];

struct Document {
    uri: String,
    text: String,
    version: i32,
    /// The edits that would take back the typing so far, the latest last.
    undo: Vec<(usize, usize, String)>,
}

impl Document {
    fn place(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        (before.matches('\n').count(), before.rsplit('\n').next().unwrap().len())
    }

    fn edit(&mut self, client: &mut Client, random: &mut Rng) {
        let is_undoing = self.undo.len() > random.usize(..4);
        let (start, end, text) = self.undo.pop_if(|_| is_undoing).unwrap_or_else(|| {
            let start = random.usize(..PROGRAM.len().min(self.text.len()));
            (
                start,
                self.text.len().min(start + random.usize(..3)),
                random.choice(TYPED).unwrap().into(),
            )
        });
        if !is_undoing {
            self.undo.push((start, start + text.len(), self.text[start..end].into()));
        }
        self.replace(client, start, end, &text);
    }

    fn replace(&mut self, client: &mut Client, start: usize, end: usize, text: &str) {
        self.version += 1;
        client.edit(&self.uri, self.version, range(self.place(start), self.place(end)), text);
        self.text.replace_range(start..end, text);
    }
}

/// Only Linux has this file.
fn resident_megabytes(process: u32) -> Option<usize> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.split_once("VmRSS:")?.1.split_whitespace().next()?;
    Some(kilobytes.parse::<usize>().ok()? / 1024)
}

#[test]
fn a_long_session_ends_as_a_fresh_one_begins() {
    let (mut client, mut random) = (Client::start(), Rng::with_seed(8));
    // One is large enough for drafts.
    let original = |it| match it {
        0 => PROGRAM.to_owned() + &format!("'{}';\n", " ".repeat(400)).repeat(100),
        _ => PROGRAM.to_owned(),
    };
    let document = |it| Document {
        uri: format!("untitled:{it}"),
        text: original(it),
        version: 1,
        undo: Vec::new(),
    };
    let mut documents: Vec<_> = (0..4).map(document).collect();
    documents.iter().for_each(|it| client.open(&it.uri, &it.text));

    let mut megabytes = Vec::new();
    for round in 1..=EDITS {
        let document = &mut documents[random.usize(..4)];
        document.edit(&mut client, &mut random);
        if round % 20 == 0 {
            let (line, column) = document.place(random.usize(..document.text.len()));
            let params = json!({"textDocument": {"uri": document.uri}, "position": position(line, column), "range": range((0, 0), (99, 0))});
            client
                .request(&format!("textDocument/{}", random.choice(REQUESTS).unwrap()), params)
                .unwrap();
        }
        if round % (EDITS / 4) == 0 {
            megabytes.extend(resident_megabytes(client.process_id()));
        }
    }

    for (index, document) in documents.iter_mut().enumerate() {
        let fresh = format!("{}-fresh", document.uri);
        client.open(&fresh, &document.text);
        let expected = client.diagnostics(&fresh, 1).to_string().replace(&fresh, "");
        let mut edited = || {
            let found = client.diagnostics(&document.uri, document.version);
            found.to_string().replace(&document.uri, "")
        };
        // If a draft differs, a second publication has to mend it.
        if edited() != expected {
            assert_eq!(edited(), expected);
        }

        while let Some((start, end, text)) = document.undo.pop() {
            document.replace(&mut client, start, end, &text);
        }
        // With all typing taken back, desugaring shows that the server has the very text.
        let text = |client: &mut Client, uri: &str| {
            client.command("pipe.desugar", json!({"uri": uri})).unwrap()
        };
        client.open("untitled:fresh", &original(index));
        assert_eq!(text(&mut client, &document.uri), text(&mut client, "untitled:fresh"));
    }
    assert!(megabytes.iter().all(|&later| later <= megabytes[0] + 16), "{megabytes:?}");
    assert_eq!(megabytes.is_empty(), !cfg!(target_os = "linux"));
}
