//! The strings and paths that a configuration puts together.

use std::path::{Path, PathBuf};

use super::{
    scripts::Scripts,
    values::{arguments, is_module, unquoted},
};
use crate::{
    project::folders::normalise,
    syntax::{Field, Kind, Node},
};

const LONGEST: usize = 4096;

impl Scripts {
    pub fn text(&self, node: Node) -> Option<String> {
        self.step(|| self.spelled(self.value(node)?))?.filter(|it| it.len() <= LONGEST)
    }

    /// A plugin or a loader is given by its name, or loaded first.
    pub fn name(&self, node: Node) -> Option<String> {
        let value = self.value(node)?;
        if is_module(value) { unquoted(value).map(str::to_owned) } else { self.text(value) }
    }

    fn spelled(&self, node: Node) -> Option<String> {
        let script = self.of(node);
        let path = |path: &Path| path.to_str().map(str::to_owned);
        match (node.kind(), node.text()) {
            (Kind::String | Kind::Template, _) if !is_module(node) => {
                node.operands().map(|it| self.fragment(it)).collect()
            }
            (Kind::Binary, _) if node.operator() == "+" => {
                node.operands().map(|it| self.text(it)).collect()
            }
            (_, "__dirname" | "import.meta.dirname") => path(script.folder()),
            (_, "__filename" | "import.meta.filename" | "import.meta.url") => path(&script.path),
            (Kind::Call | Kind::New, _) => path(&self.computed_path(node)?),
            _ => None,
        }
    }

    fn fragment(&self, part: Node) -> Option<String> {
        match part.kind() {
            Kind::Substitution => self.text(part.operands().next()?),
            Kind::Escape => (part.text().strip_prefix('\\').map(str::to_owned))
                .filter(|it| !it.starts_with(char::is_alphanumeric)),
            _ => Some(part.text().to_owned()),
        }
    }

    /// A relative result is left so, since it starts from the project's folder.
    fn computed_path(&self, call: Node) -> Option<PathBuf> {
        let callee = call.child(Field::Callee)?;
        let parts: Vec<_> = arguments(call).map(|it| self.text(it)).collect::<Option<_>>()?;
        let module = callee.child(Field::Object).unwrap_or(callee);
        let module = self.name(module).unwrap_or_else(|| module.text().to_owned());
        let function = callee.child(Field::Property).unwrap_or(callee).text();
        match (module.trim_start_matches("node:"), function, &parts[..]) {
            ("path", "resolve", _) => Some(parts.iter().collect()),
            ("path", "join", _) => Some(parts.join("/").into()),
            ("path", "dirname", [path]) => Path::new(path).parent().map(Path::to_owned),
            ("process", "cwd", []) => Some(".".into()),
            ("url", "fileURLToPath", [path]) => Some(path.into()),
            (_, "URL", [path, base]) => Some(normalise(&Path::new(base).parent()?.join(path))),
            _ => None,
        }
    }
}
