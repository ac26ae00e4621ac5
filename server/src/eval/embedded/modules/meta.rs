//! `import.meta`, as Node fills it.

use std::{path::Path, rc::Rc};

use rquickjs::{Coerced, Ctx, Exception, Function, Module, Result, module::Declared};
use url::Url;

use super::{
    Modules,
    find::{Finder, Request},
    refusal::Refusal,
};

pub fn fill<'js>(
    modules: &Rc<Modules>,
    module: &Module<'js, Declared>,
    path: &Path,
    is_main: bool,
) -> Result<()> {
    let Ok(url) = Url::from_file_path(path) else { return Ok(()) };
    // By way of the URL, which drops the `\\?\` of a real path on Windows.
    let path = url.to_file_path().unwrap_or_else(|()| path.to_owned());
    let (base, modules, ctx) = (url.clone(), modules.clone(), module.ctx());
    let resolve = move |ctx: Ctx<'js>, specifier: Coerced<String>| {
        resolve(&ctx, &modules.finder, &base, &specifier.0)
    };

    let meta = module.meta()?;
    meta.set("dirname", path.parent().unwrap_or(&path).display().to_string())?;
    meta.set("filename", path.display().to_string())?;
    meta.set("main", is_main)?;
    meta.set("resolve", Function::new(ctx.clone(), resolve)?.with_name("resolve")?)?;
    meta.set("url", url.as_str())
}

fn resolve(ctx: &Ctx, finder: &Finder, base: &Url, specifier: &str) -> Result<String> {
    let is_path = ["/", "./", "../"].iter().any(|start| specifier.starts_with(start));
    if let Ok(url) = if is_path { base.join(specifier) } else { Url::parse(specifier) } {
        return Ok(url.into());
    }
    match finder.locate(&base.to_file_path().unwrap_or_default(), specifier, Request::Import) {
        Ok(path) => Ok(Url::from_file_path(path).map(String::from).unwrap_or_default()),
        Err(Refusal::BuiltIn) => Ok(format!("node:{specifier}")),
        Err(refusal) => {
            Err(Exception::throw_message(ctx, &format!("Cannot resolve `{specifier}`: {refusal}")))
        }
    }
}
