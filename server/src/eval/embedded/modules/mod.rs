//! Answers the engine's requests for modules, and the program's calls of `require`.

mod commonjs;
mod compile;
mod confined;
mod export_names;
mod find;
mod loops;
mod meta;
mod refusal;
mod required_module;

use std::{
    cell::{Cell, OnceCell, RefCell},
    collections::{HashMap, HashSet},
    path::Path,
    rc::Rc,
};

use rquickjs::{
    Ctx, Error, Exception, Module, Object, Persistent, Result, Runtime,
    loader::{ImportAttributes, Loader, Resolver},
    module::Declared,
};

use self::{
    compile::Compiled,
    find::{Finder, Request},
};
use super::sources::{Source, Sources};
use crate::eval::{Failure, FailureKind};

/// Files go by their names in the engine, which are their real paths.
pub struct Modules {
    sources: Rc<Sources>,
    finder: Finder,
    compiled: RefCell<HashMap<String, Compiled>>,
    /// What each file has imported so far.
    imports: RefCell<HashMap<String, HashSet<String>>>,
    /// The engine is in the middle of reading a module's imports.
    is_loading: Cell<bool>,
    /// The functions of `commonjs.js`.
    registry: OnceCell<Persistent<Object<'static>>>,
}

impl Modules {
    pub fn install(runtime: &Runtime, sources: Rc<Sources>) -> Rc<Self> {
        let (compiled, imports, is_loading, registry) = Default::default();
        let finder = Finder::new(sources.clone());
        let modules = Rc::new(Self { sources, finder, compiled, imports, is_loading, registry });
        runtime.set_loader(Hooks(modules.clone()), Hooks(modules.clone()));
        modules
    }

    pub fn declare_entry<'js>(self: &Rc<Self>, ctx: &Ctx<'js>) -> Result<Module<'js, Declared>> {
        let entry = self.sources.entry();
        let module = Module::declare(ctx.clone(), &*entry.name, entry.code())?;
        meta::fill(self, &module, &self.sources.entry_path(), true)?;
        Ok(module)
    }

    /// Rewords the engine's error for an import of a name that a file lacks, which has no place.
    pub fn missing_export(&self, error: &str) -> Option<Failure> {
        let rest = error.strip_prefix("SyntaxError: Could not find export '")?;
        // The engine cuts a long path short.
        let (export, start) = rest.strip_suffix('\'')?.split_once("' in module '")?;
        let (span, name) = self.sources.import_of(export, start)?;
        let remedy = match self.compiled.borrow().get(&name) {
            Some(Compiled::Script(..) | Compiled::Json(_)) => {
                " It is not an ES module: import its default, and read the name from that."
            }
            _ => "",
        };
        let file = self.sources.workspace.shorten(Path::new(&name)).display();
        let message = format!("SyntaxError: {file} has no export `{export}`.{remedy}");
        Some(Failure { kind: FailureKind::Compile, message, span })
    }

    /// The name of the file that `importer` means by `specifier`.
    fn resolve(&self, ctx: &Ctx, importer: &str, specifier: &str, by: Request) -> Result<String> {
        let route = self.sources.route_of_import(importer, specifier);
        let refusal = match self.finder.find(Path::new(importer), specifier, by) {
            Ok(path) => {
                let name = path.display().to_string();
                self.sources.add_route(&name, route);
                return Ok(name);
            }
            Err(refusal) => refusal,
        };
        let mut message = format!("Cannot {} `{specifier}`: {refusal}", by.keyword());
        // A call of `require` is placed by its stack.
        if by == Request::Import && importer != self.sources.entry().name {
            let importer = self.sources.workspace.shorten(Path::new(importer));
            message = format!("{message} (in {})", importer.display());
        }
        Err(throw(ctx, &self.sources.refuse(message, route), refusal.code(by)))
    }

    fn declare<'js>(self: &Rc<Self>, ctx: &Ctx<'js>, name: &str) -> Result<Module<'js, Declared>> {
        match self.compile(ctx, name)? {
            Compiled::Module(source) => self.declare_source(ctx, &source),
            Compiled::Script(source, _) => {
                self.declare_facade(ctx, name, self.names_of(ctx, &source))
            }
            Compiled::Json(_) => self.declare_facade(ctx, name, Vec::new()),
        }
    }

    fn declare_source<'js>(
        self: &Rc<Self>,
        ctx: &Ctx<'js>,
        source: &Source,
    ) -> Result<Module<'js, Declared>> {
        let module = Module::declare(ctx.clone(), &*source.name, source.code())?;
        meta::fill(self, &module, Path::new(&source.name), false)?;
        Ok(module)
    }
}

fn throw(ctx: &Ctx, message: &str, code: Option<&str>) -> Error {
    let made = Exception::from_message(ctx.clone(), message).and_then(|error| {
        code.map(|code| error.set("code", code)).transpose()?;
        Ok(error)
    });
    made.map_or_else(|error| error, Exception::throw)
}

struct Hooks(Rc<Modules>);

impl Resolver for Hooks {
    fn resolve<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        importer: &str,
        specifier: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        let name = self.0.resolve(ctx, importer, specifier, Request::Import)?;
        self.0.imports.borrow_mut().entry(importer.to_owned()).or_default().insert(name.clone());
        Ok(name)
    }
}

impl Loader for Hooks {
    fn load<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<Module<'js, Declared>> {
        let was_loading = self.0.is_loading.replace(true);
        let module = self.0.declare(ctx, name);
        self.0.is_loading.set(was_loading);
        module
    }
}
