//! `import.meta`, as Node fills it.

use std::path::Path;

use rquickjs::{Coerced, Ctx, Exception, Function, Module, Result, module::Declared};
use url::Url;

use crate::eval::job::USE_NODE;

pub fn fill<'js>(
    ctx: &Ctx<'js>,
    module: &Module<'js, Declared>,
    path: &Path,
    is_main: bool,
) -> Result<()> {
    let Ok(url) = Url::from_file_path(path) else { return Ok(()) };
    // By way of the URL, which drops the `\\?\` of a real path on Windows.
    let path = url.to_file_path().unwrap_or_else(|()| path.to_owned());
    let base = url.clone();
    let resolve =
        move |ctx: Ctx<'js>, specifier: Coerced<String>| resolve(&ctx, &base, &specifier.0);

    let meta = module.meta()?;
    meta.set("dirname", path.parent().unwrap_or(&path).display().to_string())?;
    meta.set("filename", path.display().to_string())?;
    meta.set("main", is_main)?;
    meta.set("resolve", Function::new(ctx.clone(), resolve)?.with_name("resolve")?)?;
    meta.set("url", url.as_str())
}

fn resolve(ctx: &Ctx, base: &Url, specifier: &str) -> Result<String> {
    let is_path = ["/", "./", "../"].iter().any(|start| specifier.starts_with(start));
    let url = if is_path { base.join(specifier) } else { Url::parse(specifier) };
    url.map(String::from).map_err(|_| {
        let reason = "the embedded runtime does not look for packages";
        Exception::throw_message(
            ctx,
            &format!("Cannot resolve `{specifier}`: {reason}. {USE_NODE}"),
        )
    })
}
