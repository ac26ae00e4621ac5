//! A client that names files from the project's root, and places by the text around `‸`.

use std::{
    collections::{BTreeMap, HashMap},
    fmt::Debug,
    fs,
    path::PathBuf,
    thread,
    time::{Duration, Instant},
};

use serde_json::{Value, json};

use crate::support::{Client, Project, pipe_lsp, position, range};

/// Turns a wrong answer into a failure. No test depends on how long anything takes.
const PATIENCE: Duration = Duration::from_secs(60);

/// Asks until the answer will do, since the server answers alone while TypeScript is loading.
#[track_caller]
pub fn until<T: Debug>(mut ask: impl FnMut() -> T, will_do: impl Fn(&T) -> bool) -> T {
    let started = Instant::now();
    loop {
        let answer = ask();
        if will_do(&answer) {
            return answer;
        }
        assert!(started.elapsed() < PATIENCE, "the answer is still {answer:?}");
        thread::sleep(Duration::from_millis(50));
    }
}

pub struct Editor {
    pub client: Client,
    root: PathBuf,
    /// The version and the text of each open file.
    open: HashMap<String, (i32, String)>,
    /// The file that requests are about.
    current: String,
}

impl Editor {
    pub fn start(project: &Project) -> Self {
        Self::start_with(project, json!({}))
    }

    pub fn start_with(project: &Project, options: Value) -> Self {
        Self::connect(project, options, Value::Null, Client::spawn())
    }

    /// `abilities` are the client's capabilities under `textDocument`.
    pub fn start_able(project: &Project, abilities: Value) -> Self {
        Self::connect(project, json!({}), json!({"textDocument": abilities}), Client::spawn())
    }

    pub fn start_with_path(project: &Project, options: Value, path: &str) -> Self {
        Self::connect(
            project,
            options,
            Value::Null,
            Client::spawn_from(pipe_lsp(&["--stdio"]).env("PATH", path)),
        )
    }

    fn connect(project: &Project, options: Value, capabilities: Value, client: Client) -> Self {
        let root = project.root().canonicalize().unwrap();
        let folders = json!([{"uri": format!("file://{}", root.display()), "name": "shop"}]);
        let params = json!({"workspaceFolders": folders, "initializationOptions": options, "capabilities": capabilities});
        Self {
            client: client.initialise(params),
            root,
            open: HashMap::new(),
            current: String::new(),
        }
    }

    pub fn uri(&self, file: &str) -> String {
        format!("file://{}/{file}", self.root.display())
    }

    pub fn text(&self, file: &str) -> String {
        let on_disk = || fs::read_to_string(self.root.join(file)).expect(file);
        self.open.get(file).map_or_else(on_disk, |(_, text)| text.clone())
    }

    pub fn open(mut self, file: &str) -> Self {
        self.write(file, &self.text(file));
        self
    }

    /// Opens or changes a file, and does not save it.
    pub fn write(&mut self, file: &str, text: &str) {
        let uri = self.uri(file);
        let version = self.open.get(file).map_or(1, |(version, _)| version + 1);
        match version {
            1 if file.ends_with(".pipe") => self.client.open(&uri, text),
            1 => self.client.open_as(&uri, "javascript", text),
            _ => self.client.edit(&uri, version, Value::Null, text),
        }
        self.open.insert(file.to_owned(), (version, text.to_owned()));
        file.clone_into(&mut self.current);
    }

    /// The parameters of a request at a place such as `#.‸cents`.
    #[track_caller]
    pub fn at(&self, place: &str) -> Value {
        let text = self.text(&self.current);
        let start = text.find(&place.replace('‸', "")).expect(place);
        let before = &text[..start + place.find('‸').unwrap()];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = position(before.matches('\n').count(), column);
        json!({"textDocument": {"uri": self.uri(&self.current)}, "position": position})
    }

    /// Every answer passes through here, so that every test looks for generated names.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let answer = self.client.request(method, params);
        assert_nothing_generated(answer.as_ref().unwrap_or_else(|error| error));
        answer
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, place: &str) -> Value {
        let mut params = self.at(place);
        if method == "references" {
            params["context"] = json!({"includeDeclaration": true});
        }
        self.request(&format!("textDocument/{method}"), params).unwrap()
    }

    #[track_caller]
    pub fn hover(&mut self, place: &str) -> String {
        self.ask("hover", place)["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }

    #[track_caller]
    pub fn await_hover(&mut self, place: &str, expected: &str) -> String {
        until(|| (expected, self.hover(place)), |(_, hover)| hover.contains(expected)).1
    }

    /// Each as `line label`.
    pub fn hints(&mut self) -> Vec<String> {
        let document = json!({"uri": self.uri(&self.current)});
        let params = json!({"textDocument": document, "range": range((0, 0), (999, 0))});
        let hints = self.request("textDocument/inlayHint", params).unwrap();
        let at_line_ends =
            list(&hints).iter().filter(|it| it["paddingLeft"] == true || it["kind"] == 1);
        let show = |it: &Value| {
            let label = it["label"].as_str().unwrap();
            assert_eq!(it["kind"] == 1, label.starts_with(": "), "{it}");
            format!("{} {}", it["position"]["line"], label.trim_start_matches(": "))
        };
        at_line_ends.map(show).collect()
    }

    /// The next diagnostics for the present version of a file.
    #[track_caller]
    pub fn diagnostics(&mut self, file: &str) -> Value {
        let diagnostics = self.client.diagnostics(&self.uri(file), self.open[file].0);
        assert_nothing_generated(&diagnostics);
        diagnostics
    }

    /// Ends the session, and returns the messages for the user that are still unread.
    pub fn shut_down(self) -> Vec<Value> {
        let unread = self.client.shut_down().into_iter();
        unread.filter(|it| it["method"] == "window/showMessage").collect()
    }

    #[track_caller]
    pub fn message(&mut self) -> String {
        self.client.receive("window/showMessage")["params"]["message"].as_str().unwrap().to_owned()
    }

    /// The text of a file after LSP's `TextEdit`s.
    pub fn edited(&self, file: &str, edits: &Value) -> String {
        let mut text = self.text(file);
        let mut edits: Vec<_> =
            list(edits).iter().map(|it| (bytes(&text, &it["range"]), &it["newText"])).collect();
        edits.sort_by_key(|(range, _)| range.start);
        for (range, new) in edits.into_iter().rev() {
            text.replace_range(range, new.as_str().unwrap());
        }
        text
    }

    /// Each line that a `WorkspaceEdit` changes, as `file: line`.
    pub fn changed_lines(&self, edit: &Value) -> Vec<String> {
        let mut lines = Vec::new();
        let changes: BTreeMap<_, _> = edit["changes"].as_object().into_iter().flatten().collect();
        for (uri, edits) in changes {
            let file = uri.strip_prefix(&self.uri("")).unwrap();
            let (old, text) = (self.text(file), self.edited(file, edits));
            let changed = text.lines().zip(old.lines()).filter(|(new, old)| new != old);
            lines.extend(changed.map(|(line, _)| format!("{file}: {}", line.trim())));
        }
        lines
    }

    /// Of a client that pulls, each as `text: message`.
    pub fn pull(&mut self) -> Vec<String> {
        let (uri, text) = (self.uri(&self.current), self.text(&self.current));
        let report =
            self.request("textDocument/diagnostic", json!({"textDocument": {"uri": uri}})).unwrap();
        let show = |it: &Value| {
            format!("{}: {}", &text[bytes(&text, &it["range"])], it["message"].as_str().unwrap())
        };
        list(&report["items"]).iter().map(show).collect()
    }

    /// A location as `file:line text`.
    #[track_caller]
    pub fn show(&self, uri: &str, range: &Value) -> String {
        let file = uri.strip_prefix(&self.uri("")).expect(uri);
        let text = self.text(file);
        format!("{file}:{} {}", range["start"]["line"], &text[bytes(&text, range)])
    }
}

/// LSP allows a list, one item or `null` in many places.
pub fn list(value: &Value) -> &[Value] {
    match value {
        Value::Null => &[],
        Value::Array(items) => items,
        item => std::slice::from_ref(item),
    }
}

pub fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let [line, column] =
            ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let units: Vec<_> = text[start..].encode_utf16().take(column).collect();
        start + String::from_utf16(&units).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}

/// An editor never shows `data`: it only hands it back.
#[track_caller]
fn assert_nothing_generated(value: &Value) {
    match value {
        Value::String(text) => {
            assert!(!text.contains("__pipe") && !text.contains(".pipe.js"), "{text}")
        }
        Value::Array(items) => items.iter().for_each(assert_nothing_generated),
        Value::Object(fields) => {
            for (key, field) in fields.iter().filter(|(key, _)| *key != "data") {
                assert_nothing_generated(&key.as_str().into());
                assert_nothing_generated(field);
            }
        }
        _ => {}
    }
}
