//! `require` of an ES module, which must run to its end at once.

use std::{collections::HashSet, path::Path};

use rquickjs::{Ctx, Module, Object, Promise, Result, Value, qjs};

use super::{Modules, throw};
use crate::eval::embedded::{inspect::text, warnings::OWN_SCRIPT};

/// The engine names neither a native frame nor the end of the stack. So many in a row are the end.
const NAMELESS_FRAMES: usize = 64;

impl Modules {
    pub(super) fn require_module<'js>(&self, ctx: &Ctx<'js>, name: &str) -> Result<Value<'js>> {
        let file = serde_json::Value::from(name);
        let all: Object =
            self.evaluate(ctx, name, format!("export * as all from {file};"))?.get("all")?;
        if all.contains_key("module.exports")? {
            return all.get("module.exports");
        }
        if !all.contains_key("default")? || all.contains_key("__esModule")? {
            return Ok(all.into_value());
        }
        // Node adds the mark by which compiled code knows to take `default`.
        let marked = format!(
            "export * from {file}; export {{ default }} from {file}; export const __esModule = true;"
        );
        Ok(self.evaluate(ctx, name, marked)?.into_value())
    }

    /// The exports of `code`, which imports `name`.
    fn evaluate<'js>(&self, ctx: &Ctx<'js>, name: &str, code: String) -> Result<Object<'js>> {
        let refuse = |reason: &str, code| {
            let file = self.sources.workspace.shorten(Path::new(name)).display();
            throw(ctx, &format!("Cannot require {file}: {reason} Use `import()`."), Some(code))
        };
        let cycle = || refuse("it is an ES module in a cycle.", "ERR_REQUIRE_CYCLE_MODULE");
        // The engine cannot link to a module that it is still reading or running.
        if self.is_loading.get() {
            return Err(cycle());
        }
        let module = Module::declare(ctx.clone(), OWN_SCRIPT, code)?;
        if self.leads_to(name, &running_files(ctx)?) {
            return Err(cycle());
        }
        let (module, promise) = module.eval()?;
        handle(&promise)?;
        match promise.result::<()>() {
            Some(result) => result.and_then(|()| module.namespace()),
            None => Err(refuse("it awaits at its top level.", "ERR_REQUIRE_ASYNC_MODULE")),
        }
    }

    fn leads_to(&self, name: &str, files: &HashSet<String>) -> bool {
        let imports = self.imports.borrow();
        let (mut waiting, mut seen) = (vec![name], HashSet::from([name]));
        while let Some(name) = waiting.pop() {
            let next = imports.get(name).into_iter().flatten().map(String::as_str);
            waiting.extend(next.filter(|&it| seen.insert(it)));
        }
        files.iter().any(|file| seen.contains(file.as_str()))
    }
}

/// A failure is thrown to the caller, and so must not count as an unhandled rejection too.
fn handle(promise: &Promise) -> Result<()> {
    let ignore = rquickjs::Function::new(promise.ctx().clone(), || ())?;
    promise.catch()?.call((rquickjs::function::This(promise.clone()), ignore))
}

/// The files with a frame on the stack, however deep it is.
fn running_files(ctx: &Ctx) -> Result<HashSet<String>> {
    let raw = ctx.as_raw().as_ptr();
    let (mut files, mut nameless) = (HashSet::new(), 0);
    for level in 0.. {
        // SAFETY: the atom is ours to free, and the string ours to own.
        let name = unsafe {
            let atom = qjs::JS_GetScriptOrModuleName(raw, level);
            (atom != qjs::JS_ATOM_NULL as qjs::JSAtom).then(|| {
                let name = qjs::JS_AtomToString(raw, atom);
                qjs::JS_FreeAtom(raw, atom);
                Value::from_raw(ctx.clone(), name)
            })
        };
        nameless = if name.is_some() { 0 } else { nameless + 1 };
        if nameless == NAMELESS_FRAMES {
            break;
        }
        files.extend(name.as_ref().map(text).transpose()?);
    }
    Ok(files)
}
