//! The `tsconfig.json` for declarations: the project's own, with nothing else to write or to run.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use serde_json::json;

use super::{
    Compiler, Program,
    mirror::{self, Mirror},
};
use crate::{model::FileType, project, syntax::Grammar};

pub const NAME: &str = "tsconfig.pipe-declarations.json";
/// Where package managers that link each package keep them.
const STORES: [&str; 4] = [".pnpm", ".bun", ".deno", ".store"];

pub fn write(program: &Program, mirror: &Mirror, compiler: &Compiler) -> io::Result<PathBuf> {
    let sources = program.modules.iter().map(|(module, _)| module.shown_path());
    let files = sources.chain(ambient_files(program)).map(|it| mirror.place(&it));
    let files = files.filter(|it| it.exists());
    let mut config = json!({
        "files": files.map(|it| it.to_string_lossy().into_owned()).collect::<Vec<_>>(),
        "contentMappers": [],
        "compilerOptions": {
            "declaration": true,
            "emitDeclarationOnly": true,
            "allowJs": true,
            // Only a check tells of an import that is not found.
            "checkJs": true,
            "skipLibCheck": true,
            "outDir": mirror.out_dir().to_string_lossy(),
            "rootDir": mirror.top().to_string_lossy(),
            "noEmit": false,
            "noEmitOnError": false,
            "declarationMap": false,
            "isolatedDeclarations": false,
            "composite": false,
            "incremental": false,
            "declarationDir": null,
            "outFile": null,
            "tsBuildInfoFile": null,
            "generateTrace": null,
        },
    });
    let options = &mut config["compilerOptions"];
    // TypeScript names a type from a package only if it sees the package above the source. Where
    // packages are links anyway, they find their dependencies only from their real places.
    let has_store =
        |it: &PathBuf| STORES.iter().any(|store| it.join("node_modules").join(store).is_dir());
    if !mirror.folders().any(has_store) {
        options["preserveSymlinks"] = true.into();
    }
    let beside = match program.config {
        Some(own) => {
            config["extends"] = mirror.place(own).to_string_lossy().into();
            own
        }
        None => {
            options["strict"] = true.into();
            options["target"] = "esnext".into();
            options["module"] = "esnext".into();
            options["moduleResolution"] = "bundler".into();
            options["resolveJsonModule"] = true.into();
            options["jsx"] = "preserve".into();
            // Earlier versions take all of `@types` unasked.
            if compiler.is_at_least(6, 0) {
                options["types"] = json!(["*"]);
            }
            program.modules.first().map_or(program.out_dir, |(module, _)| &module.path)
        }
    };
    let place = mirror.place(&beside.with_file_name(NAME));
    mirror::create(&place, &config.to_string()).map(|()| place)
}

/// An `include` is inherited. Without one, our `files` would shut out the project's global types.
fn ambient_files(program: &Program) -> Vec<PathBuf> {
    let lacks_include =
        |it: &&Path| fs::read_to_string(it).is_ok_and(|it| !it.contains("\"include\""));
    let folder = program.config.filter(lacks_include).and_then(Path::parent).map(Path::to_owned);
    let is_ambient = |it: &PathBuf| {
        FileType::of(it).grammar == Grammar::Declarations && !it.starts_with(program.out_dir)
    };
    project::first_files_in(folder.as_slice()).filter(is_ambient).collect()
}
