//! Runs CommonJS files, and shows them to `import` as modules.

use std::{
    collections::{BTreeSet, HashSet},
    fmt::Write,
    path::Path,
    rc::Rc,
};

use rquickjs::{
    Ctx, Function, Module, Object, Persistent, Result, Value, context::EvalOptions,
    module::Declared,
};

use super::{Compiled, Modules, export_names, find::Request, refusal::Refusal};
use crate::eval::embedded::{mention, sources::Source, warnings::OWN_SCRIPT};

const NAMES: [&str; 5] = ["exports", "require", "module", "__filename", "__dirname"];

/// A function from `NAMES` to the file's body. They are two, so that the body may declare those.
pub fn wrap<'js>(ctx: &Ctx<'js>, source: &Source) -> Result<Function<'js>> {
    let head = format!("({}) => function () {{", NAMES.join(", "));
    source.wrapper.set(head.len());
    let code = source.code();
    let (comment, code) = code.strip_prefix("#!").map_or(("", code), |rest| ("//", rest));
    ctx.eval_with_options(format!("{head}{comment}{code}\n}}"), sloppy(&source.name))
}

fn sloppy(name: &str) -> EvalOptions {
    let mut options = EvalOptions::default();
    (options.strict, options.filename) = (false, Some(name.to_owned()));
    options
}

impl Modules {
    /// It is CommonJS if it uses any of that. Otherwise it is a global script, which starts sooner.
    pub fn run_entry_script(self: &Rc<Self>, ctx: &Ctx) -> Result<()> {
        let entry = self.sources.entry();
        if NAMES.iter().all(|name| mention::first(entry.code(), name).is_none()) {
            return ctx.eval_with_options(entry.code(), sloppy(&entry.name));
        }
        let path = self.sources.entry_path().display().to_string();
        self.registry(ctx, "runMain")?.call((&entry.name, path, wrap(ctx, entry)?))
    }

    /// The names that `import` can take from a script, with those of the scripts that it passes on.
    pub(super) fn names_of(&self, ctx: &Ctx, script: &Rc<Source>) -> Vec<String> {
        let (mut names, mut seen) = (BTreeSet::new(), HashSet::new());
        let mut waiting = vec![script.clone()];
        while let Some(source) = waiting.pop() {
            let found = export_names::find(source.code());
            names.extend(found.names);
            for specifier in found.passed_on {
                let path = self.finder.find(Path::new(&source.name), &specifier, Request::Require);
                let Some(path) = path.ok().filter(|path| seen.insert(path.clone())) else {
                    continue;
                };
                match self.compile(ctx, &path.display().to_string()) {
                    Ok(Compiled::Script(source, _)) => waiting.push(source),
                    Ok(_) => {}
                    // The call of `require` reports it, if that call is ever made.
                    Err(_) => drop((ctx.catch(), self.sources.take_refusal())),
                }
            }
        }
        names.remove("default");
        names.into_iter().collect()
    }

    /// A module that requires the file when its turn comes, and exports what that gives.
    pub(super) fn declare_facade<'js>(
        self: &Rc<Self>,
        ctx: &Ctx<'js>,
        name: &str,
        exports: Vec<String>,
    ) -> Result<Module<'js, Declared>> {
        let mut code = "const { load, pick, name } = import.meta, all = load(name); \
                        export default all;"
            .to_owned();
        for (at, export) in exports.into_iter().map(serde_json::Value::String).enumerate() {
            let _ =
                write!(code, "const _{at} = pick(all, {export}); export {{ _{at} as {export} }};");
        }
        let module = Module::declare(ctx.clone(), name, code)?;
        let meta = module.meta()?;
        meta.set("name", name)?;
        meta.set("load", self.registry(ctx, "load")?)?;
        meta.set("pick", self.registry(ctx, "pick")?)?;
        Ok(module)
    }

    /// A function of `commonjs.js`, which is compiled at its first use.
    fn registry<'js>(self: &Rc<Self>, ctx: &Ctx<'js>, function: &str) -> Result<Function<'js>> {
        if let Some(registry) = self.registry.get() {
            return registry.clone().restore(ctx)?.get(function);
        }
        let mut options = EvalOptions::default();
        options.filename = Some(OWN_SCRIPT.to_owned());
        let make: Function = ctx.eval_with_options(include_str!("commonjs.js"), options)?;
        let registry: Object = make.call((self.host(ctx)?,))?;
        let _ = self.registry.set(Persistent::save(ctx, registry.clone()));
        registry.get(function)
    }

    fn host<'js>(self: &Rc<Self>, ctx: &Ctx<'js>) -> Result<Object<'js>> {
        let host = Object::new_proto(ctx.clone(), None)?;
        let this = self.clone();
        let resolve = move |ctx: Ctx<'js>, importer: String, specifier: String| {
            this.resolve(&ctx, &importer, &specifier, Request::Require)
        };
        host.set("resolve", Function::new(ctx.clone(), resolve)?)?;
        let this = self.clone();
        let locate = move |importer: String, specifier: String| match this.finder.locate(
            Path::new(&importer),
            &specifier,
            Request::Require,
        ) {
            Ok(path) => Some(path.display().to_string()),
            Err(refusal) => matches!(refusal, Refusal::BuiltIn).then_some(specifier),
        };
        host.set("locate", Function::new(ctx.clone(), locate)?)?;
        let this = self.clone();
        let open = move |ctx: Ctx<'js>, name: String| this.open(&ctx, &name);
        host.set("open", Function::new(ctx.clone(), open)?)?;
        let folder_of =
            |path: String| Path::new(&path).parent().map(|folder| folder.display().to_string());
        host.set("folderOf", Function::new(ctx.clone(), folder_of)?)?;
        Ok(host)
    }

    /// `{ wrapped }` for a script, else `{ value }`.
    fn open<'js>(&self, ctx: &Ctx<'js>, name: &str) -> Result<Object<'js>> {
        // The name has been in the program's realm, so it is checked again.
        let name = &self.resolve(ctx, name, name, Request::Import)?;
        let (key, value): (_, Value) = match self.compile(ctx, name)? {
            Compiled::Script(_, wrapped) => ("wrapped", wrapped.restore(ctx)?.into_value()),
            Compiled::Json(text) => ("value", ctx.json_parse(&*text)?),
            Compiled::Module(_) => ("value", self.require_module(ctx, name)?),
        };
        let opened = Object::new_proto(ctx.clone(), None)?;
        opened.set(key, value)?;
        Ok(opened)
    }
}
