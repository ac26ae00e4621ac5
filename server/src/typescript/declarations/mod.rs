//! Declaration files, from the project's own `tsc`. It runs in a [`mirror::Mirror`] of the project
//! in which each source is a [`Module`]'s plain text, so any version will do, and it runs no package.

mod compiler;
mod config;
mod messages;
mod mirror;
mod module;

use std::{
    collections::HashSet,
    fs, io,
    path::{Path, PathBuf},
    process::Stdio,
};

pub use compiler::Compiler;
pub use module::{Module, declaration_path};

use self::{messages::Message, mirror::Mirror};
use crate::{
    diagnostics::{Diagnostic, Severity},
    project::Overrides,
    text::is_in_word,
};

/// Modules that share a configuration.
pub struct Program<'a> {
    pub config: Option<&'a Path>,
    /// Each with the script that it is built to.
    pub modules: Vec<(&'a Module, &'a Path)>,
    pub out_dir: &'a Path,
    pub overrides: Overrides,
}

pub struct Emitted {
    /// In the order of the modules.
    pub declarations: Vec<Declared>,
    /// What TypeScript says of the configuration.
    pub complaints: Vec<String>,
}

pub struct Declared {
    pub text: Option<String>,
    /// Why there is no text, or why a type in it may have become `any`.
    pub diagnostics: Vec<Diagnostic>,
}

impl Declared {
    fn of(module: &Module, text: Option<&str>, mut said: Vec<&Message>) -> Self {
        let has_any = |text: &str| text.split(|it| !is_in_word(it)).any(|it| it == "any");
        match text {
            Some(text) => said.retain(|it| it.is_about_import() && has_any(text)),
            None if said.iter().any(|it| it.is_about_declaration()) => {
                said.retain(|it| it.is_about_declaration());
            }
            None => {}
        }
        let severity = if text.is_some() { Severity::Warning } else { Severity::Error };
        let diagnostics = said.iter().map(|it| {
            let mut diagnostic = module.diagnostic(it);
            diagnostic.severity = severity;
            diagnostic
        });
        Self {
            text: text.map(|it| module.without_generated(it)),
            diagnostics: diagnostics.collect(),
        }
    }
}

impl Program<'_> {
    pub fn emit(&self, compiler: &Compiler) -> io::Result<Emitted> {
        let mirror = self.mirrored()?;
        let config = config::write(self, &mirror, compiler)?;
        let mut command = compiler.command();
        command.args(["--pretty", "false", "--project"]).arg(config);
        let ran = command.current_dir(mirror.root()).stdin(Stdio::null()).output();
        let ran = ran.map_err(|error| {
            io::Error::other(format!("{} does not start: {error}", command.get_program().display()))
        })?;
        let said = messages::parse(&String::from_utf8_lossy(&ran.stdout), &mirror);
        // With 1 and 2, `tsc` has reported errors.
        if !ran.status.success() && (said.is_empty() || !matches!(ran.status.code(), Some(1 | 2))) {
            let words = String::from_utf8_lossy(&ran.stderr);
            return Err(io::Error::other(format!("`tsc` ended with {}\n{words}", ran.status)));
        }

        let declarations = self.modules.iter().map(|(module, _)| {
            let shown = mirror.place(&module.shown_path());
            let text = fs::read_to_string(mirror.emitted(&declaration_path(&shown))).ok();
            let own: Vec<_> = said.iter().filter(|it| it.file.as_ref() == Some(&shown)).collect();
            Declared::of(module, text.as_deref(), own)
        });
        let complaints = said.iter().filter_map(|it| it.about_configuration(&mirror)).collect();
        Ok(Emitted { declarations: declarations.collect(), complaints })
    }

    fn mirrored(&self) -> io::Result<Mirror> {
        let mut mirror = Mirror::new()?;
        for &(module, script) in &self.modules {
            module.show_at(&module.path, &mut mirror)?;
            // A package's imports of itself lead to the output.
            module.show_at(script, &mut mirror)?;
        }
        let own = self.modules.iter().map(|(module, _)| module);
        let mut seen: HashSet<PathBuf> = own.clone().map(|it| it.path.clone()).collect();
        let mut pending: Vec<_> = own.flat_map(|it| it.imports()).collect();
        while let Some(path) = pending.pop() {
            if seen.insert(path.clone())
                && !mirror.is_taken(&path)
                && let Some(module) = Module::read(&path, &self.overrides)
            {
                if module.differs_from_source() {
                    module.show_at(&path, &mut mirror)?;
                }
                pending.extend(module.imports());
            }
        }
        self.config.and_then(Path::parent).map_or(Ok(()), |it| mirror.open(it))?;
        mirror.link_the_rest()?;
        Ok(mirror)
    }
}
