//! Reads a file, and decides whether it is an ES module, CommonJS or JSON.

use std::{path::Path, rc::Rc};

use oxc_allocator::Allocator;
use oxc_parser::Parser;
use oxc_span::SourceType;
use rquickjs::{Ctx, Function, Persistent, Result, Value};

use super::{Modules, commonjs, loops, throw};
use crate::{
    analysis,
    eval::{Failure, embedded::sources::Source, guess::warn_of_guess, imports::is_json, program},
    lower::{self, Lowered},
    model::{FileKind, FileType},
    project::{self, Overrides},
};

#[derive(Clone)]
pub enum Compiled {
    Module(Rc<Source>),
    /// With the function from `commonjs::wrap`.
    Script(Rc<Source>, Persistent<Function<'static>>),
    Json(Rc<str>),
}

impl Modules {
    /// `name` must come from the finder, which keeps to the workspace.
    pub(super) fn compile(&self, ctx: &Ctx, name: &str) -> Result<Compiled> {
        if let Some(known) = self.compiled.borrow().get(name) {
            return Ok(known.clone());
        }
        let refuse =
            |reason| throw(ctx, &self.sources.refuse(reason, self.sources.route(name)), None);
        let path = Path::new(name);
        let text = self.finder.read(path).map_err(refuse)?;
        let compiled = match is_json(path) {
            true => Compiled::Json(self.json(path, &text).map_err(refuse)?),
            false => {
                self.classify(ctx, self.sources.add(self.source(name, text).map_err(refuse)?))?
            }
        };
        self.compiled.borrow_mut().insert(name.to_owned(), compiled.clone());
        Ok(compiled)
    }

    fn json(&self, path: &Path, text: &str) -> std::result::Result<Rc<str>, String> {
        let json = text.trim_start_matches('\u{feff}');
        serde_json::from_str::<serde::de::IgnoredAny>(json).map(|_| json.into()).map_err(|error| {
            format!("{} is not JSON: {error}", self.sources.workspace.shorten(path).display())
        })
    }

    fn source(&self, name: &str, text: String) -> std::result::Result<Source, String> {
        let (path, workspace) = (Path::new(name), &self.sources.workspace);
        let short = workspace.shorten(path);
        let is_installed = short.iter().any(|part| part == "node_modules");
        if is_installed && is_plain_javascript(path, &text) {
            return Ok(Source::new(name.to_owned(), loops::mend(text), None));
        }
        let lower = || {
            if is_installed {
                return lower_unconfigured(path, &text, &workspace.overrides);
            }
            let options = project::options_for(Some(path), &workspace.overrides);
            warn_of_guess(short, &text, options);
            program::lower(path, &text, options)
        };
        match analysis::on_large_stack(lower) {
            Ok(lowered) => Ok(Source::new(name.to_owned(), text, Some(lowered))),
            Err(error) => {
                let location = program::location(short, &text, error.span.start);
                Err(format!("{} (at {location})", error.message))
            }
        }
    }

    /// As in Node, a file that could be either is CommonJS if it compiles as such.
    fn classify(&self, ctx: &Ctx, source: Rc<Source>) -> Result<Compiled> {
        let path = Path::new(&source.name);
        let FileType { kind, grammar } = FileType::of(path);
        let is_module = match kind {
            FileKind::Script => false,
            FileKind::Either => path.parent().is_some_and(|it| self.finder.holds_modules(it)),
            _ => true,
        };
        if is_module {
            return Ok(Compiled::Module(source));
        }
        match commonjs::wrap(ctx, &source) {
            Ok(function) => Ok(Compiled::Script(source, Persistent::save(ctx, function))),
            // A `.cts` file keeps its `import` and `export`.
            Err(error) if kind == FileKind::Script && !grammar.has_types() => Err(error),
            Err(_) => {
                let _: Value = ctx.catch();
                source.wrapper.set(0);
                Ok(Compiled::Module(source))
            }
        }
    }
}

/// A package's own configuration is not read, since it could extend a file outside the workspace.
fn lower_unconfigured(
    path: &Path,
    text: &str,
    overrides: &Overrides,
) -> std::result::Result<Lowered, Failure> {
    let file_type = FileType::of(path);
    let options = project::choose_dialect(None, file_type.kind, overrides).options(file_type);
    let analysis = program::analyse(text.to_owned(), options)?;
    let lowered = lower::for_quickjs(analysis.model());
    Ok(program::erase(&analysis, lowered, None, lower::Modules::Kept)?.lowered)
}

/// In a package, such a file skips the analysis, which would take longer than an evaluation may.
fn is_plain_javascript(path: &Path, text: &str) -> bool {
    let parses = || {
        let allocator = Allocator::default();
        !Parser::new(&allocator, text, SourceType::unambiguous()).parse().panicked
    };
    matches!(path.extension().and_then(|it| it.to_str()), Some("js" | "mjs" | "cjs"))
        && (!text.contains("|>") || parses())
}
