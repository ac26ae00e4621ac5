//! What `tsc --pretty false` prints: `a.ts(1,2): error TS3: text`, and indented lines of detail.

use std::{path::PathBuf, sync::LazyLock};

use regex::Regex;

use super::{config, mirror::Mirror};
use crate::text::Position;

static HEADING: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^(?:(.+?)\((\d+),(\d+)\): )?error TS(\d+): (.*)").expect("the pattern is valid")
});

pub struct Message {
    /// In the mirror.
    pub file: Option<PathBuf>,
    pub position: Position,
    pub text: String,
    code: u32,
}

pub fn parse(output: &str, mirror: &Mirror) -> Vec<Message> {
    let mut messages: Vec<Message> = Vec::new();
    for line in output.lines() {
        let line = mirror.unmirrored(line);
        if let Some(parts) = HEADING.captures(&line) {
            let number = |index| parts.get(index)?.as_str().parse::<usize>().ok()?.checked_sub(1);
            let [line, character] = [2, 3].map(|it| number(it).unwrap_or_default());
            messages.push(Message {
                file: parts.get(1).map(|it| mirror.root().join(it.as_str())),
                position: Position { line, character },
                code: parts[4].parse().unwrap_or_default(),
                text: format!("{} (TS{})", &parts[5], &parts[4]),
            });
        } else if let Some(last) = messages.last_mut().filter(|_| line.starts_with(' ')) {
            last.text += &format!("\n{line}");
        }
    }
    messages
}

impl Message {
    /// A module is not found, or has no types.
    pub fn is_about_import(&self) -> bool {
        matches!(self.code, 2307 | 2580 | 2591 | 2792 | 2834 | 2835 | 7016)
    }

    /// A type cannot be named or written down.
    pub fn is_about_declaration(&self) -> bool {
        matches!(self.code, 2527 | 2742 | 2883 | 4000..5000 | 5088 | 7056 | 9000..10000)
    }

    pub fn about_configuration(&self, mirror: &Mirror) -> Option<String> {
        match &self.file {
            Some(file) if file.extension().is_none_or(|it| it != "json") => None,
            Some(file) if !file.ends_with(config::NAME) => {
                let (file, line) = (mirror.unmirrored(&file.to_string_lossy()), self.position.line);
                Some(format!("{file}:{}: {}", line + 1, self.text))
            }
            _ => Some(self.text.clone()),
        }
    }
}
