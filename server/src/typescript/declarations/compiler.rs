//! A `tsc` to run once. Unlike the bridge, declarations do not need TypeScript 7.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use crate::{project::real_path, typescript::locate};

const REMEDY: &str = "Install it in the project (`npm install --save-dev typescript`), or name its \
    `tsc` with `--typescript`.";

pub struct Compiler {
    program: PathBuf,
    /// Before version 7, `tsc` is written in JavaScript.
    needs_node: bool,
    /// Unknown for a program outside its package, which is taken to be recent.
    version: Option<(u32, u32)>,
}

impl Compiler {
    /// The one that is `named`, or else the nearest to `source`. The error is a message for the user.
    pub fn find(named: Option<&Path>, source: &Path) -> Result<Self, String> {
        let folders = if named.is_some() { Vec::new() } else { vec![source.to_owned()] };
        let found = locate::candidates(named, &folders).and_then(|it| it.into_iter().next());
        let real = real_path(&found.ok_or_else(|| match named {
            Some(path) => format!("there is no TypeScript at {}. {REMEDY}", path.display()),
            None => format!("TypeScript was not found. {REMEDY}"),
        })?);
        let package = locate::package_of(&real);
        let version = package.as_ref().and_then(|(_, version)| {
            let mut numbers = version.split('.').map(str::parse);
            Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
        });
        let (program, needs_node) = match locate::program(&real) {
            Ok(program) => (program, false),
            Err(old) if version < Some((5, 0)) => {
                return Err(format!("TypeScript {old} is too old; it takes 5.0 or later."));
            }
            Err(_) => {
                let scripts = package
                    .iter()
                    .flat_map(|(it, _)| ["bin/tsc", "bin/tsc6"].map(|name| it.join(name)));
                (scripts.into_iter().find(|it| it.is_file()).unwrap_or(real.clone()), true)
            }
        };
        Ok(Self { program, needs_node, version })
    }

    pub(super) fn is_at_least(&self, major: u32, minor: u32) -> bool {
        self.version.is_none_or(|it| it >= (major, minor))
    }

    pub(super) fn command(&self) -> Command {
        let mut command =
            Command::new(if self.needs_node { Path::new("node") } else { &self.program });
        command.args(self.needs_node.then_some(&self.program));
        command
    }
}
