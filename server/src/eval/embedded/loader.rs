//! Answers the engine's requests for modules.

use std::{path::Path, rc::Rc};

use rquickjs::{
    Ctx, Exception, Module, Result,
    loader::{ImportAttributes, Loader, Resolver},
    module::Declared,
};

use super::{
    meta,
    sources::{Source, Sources},
};
use crate::{
    analysis,
    eval::{imports, program},
    project,
};

pub struct Imports(pub Rc<Sources>);

impl Resolver for Imports {
    fn resolve<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        importer: &str,
        specifier: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        self.0.resolve(importer, specifier).map_err(|reason| Exception::throw_message(ctx, &reason))
    }
}

impl Loader for Imports {
    fn load<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<Module<'js, Declared>> {
        let (sources, path) = (&self.0, Path::new(name));
        let refuse =
            |reason| Exception::throw_message(ctx, &sources.refuse(reason, sources.route(name)));
        let text = sources.workspace.read(path).map_err(refuse)?;
        let short = sources.workspace.shorten(path);

        if imports::is_json(path) {
            let json = text.trim_start_matches('\u{feff}');
            if let Err(error) = serde_json::from_str::<serde::de::IgnoredAny>(json) {
                return Err(refuse(format!("{} is not JSON: {error}", short.display())));
            }
            let module = Module::declare(ctx.clone(), name, "export default import.meta.json;")?;
            module.meta()?.set("json", ctx.json_parse(json)?)?;
            return Ok(module);
        }

        let options = project::options_for(Some(path), &sources.workspace.overrides);
        crate::eval::guess::warn_of_guess(short, &text, options);
        let lowered =
            analysis::on_large_stack(|| program::lower(path, &text, options)).map_err(|error| {
                let location = program::location(short, &text, error.span.start);
                refuse(format!("{} (at {location})", error.message))
            })?;
        let code = lowered.text.clone();
        sources.add(Source { name: name.to_owned(), text, lowered });
        let module = Module::declare(ctx.clone(), name, code)?;
        meta::fill(ctx, &module, path, false)?;
        Ok(module)
    }
}
