//! Finds TypeScript: by a setting, in the project's `node_modules`, or on `PATH`.

use std::{
    env,
    path::{Path, PathBuf},
};

const HOW_TO_GET_TYPES: &str = "For types, install TypeScript 7 in the project (`npm install --save-dev \
    typescript@7`), or name its `tsc` in the setting `pipe.typescript.path`.";

/// A project whose tools need version 6 has that as `typescript`, and 7 under the second name.
const PACKAGES: [&str; 2] = ["node_modules/typescript", "node_modules/@typescript/native"];

/// Programs or packages, the best first. `None` if there is nothing where `setting` says.
pub fn candidates(setting: Option<&Path>, folders: &[PathBuf]) -> Option<Vec<PathBuf>> {
    let on_path = |name: &Path| {
        let folders = env::var_os("PATH").unwrap_or_default();
        // A relative entry would let the current folder choose the program.
        let folders: Vec<_> = env::split_paths(&folders).filter(|it| it.is_absolute()).collect();
        let name = if cfg!(windows) { name.with_extension("cmd") } else { name.to_owned() };
        folders.iter().map(|it| it.join(&name)).find(|it| it.is_file())
    };
    Some(match setting {
        Some(path) => {
            let in_folders = folders.iter().map(|it| it.join(path)).chain([path.to_owned()]);
            let found = in_folders.into_iter().find(|it| it.exists()).or_else(|| on_path(path));
            vec![found?]
        }
        None => {
            let nearest = |folder: &PathBuf| {
                let at = |name| folder.ancestors().map(|it| it.join(name)).find(|it| it.is_dir());
                PACKAGES.map(at).into_iter().flatten().collect::<Vec<_>>()
            };
            folders.iter().flat_map(nearest).chain(on_path(Path::new("tsc"))).collect()
        }
    })
}

/// The error is a message for the user.
pub fn locate(setting: Option<&Path>, folders: &[PathBuf]) -> Result<PathBuf, String> {
    let candidates = candidates(setting, folders).ok_or_else(|| {
        let path = setting.unwrap_or(Path::new("")).display();
        format!("There is no TypeScript at {path}. {HOW_TO_GET_TYPES}")
    })?;
    let mut too_old = None;
    for candidate in candidates {
        match program(&candidate) {
            Ok(program) if program.is_file() => return Ok(program),
            Ok(_) => {}
            Err(version) => too_old = too_old.or(Some(version)),
        }
    }
    Err(match too_old {
        Some(version) => {
            format!("TypeScript {version} is too old to give Pipe types. {HOW_TO_GET_TYPES}")
        }
        None => format!("TypeScript was not found. {HOW_TO_GET_TYPES}"),
    })
}

/// `candidate` is a program or a package. The native binary is taken rather than the Node script
/// that starts it. The error is the version of a package that is too old.
pub fn program(candidate: &Path) -> Result<PathBuf, String> {
    let real = dunce::canonicalize(candidate).unwrap_or_else(|_| candidate.to_owned());
    let Some((package, version)) = package_of(&real) else { return Ok(real) };
    if version
        .split('.')
        .next()
        .and_then(|major| major.parse::<u32>().ok())
        .is_none_or(|major| major < 7)
    {
        return Err(version);
    }
    let system = match env::consts::OS {
        "macos" => "darwin",
        "windows" => "win32",
        other => other,
    };
    let processor = match env::consts::ARCH {
        "x86_64" => "x64",
        "aarch64" => "arm64",
        other => other,
    };
    let native = format!(
        "node_modules/@typescript/typescript-{system}-{processor}/lib/tsc{}",
        env::consts::EXE_SUFFIX
    );
    let native = package.ancestors().map(|it| it.join(&native)).find(|it| it.is_file());
    Ok(native.unwrap_or_else(|| if real.is_dir() { real.join("bin/tsc") } else { real.clone() }))
}

/// The folder and the version of the package that `real` is, or is the `tsc` of.
pub fn package_of(real: &Path) -> Option<(&Path, String)> {
    let package = if real.is_dir() { real } else { real.ancestors().nth(2)? };
    Some((package, version(package)?))
}

fn version(package: &Path) -> Option<String> {
    let manifest: serde_json::Value =
        serde_json::from_slice(&std::fs::read(package.join("package.json")).ok()?).ok()?;
    let name = manifest["name"].as_str()?;
    // The package of the native binary is found by way of the main one, or is named as a program.
    let is_main = name == "typescript"
        || name.strip_prefix("@typescript/typescript").is_some_and(|it| !it.starts_with('-'));
    manifest["version"].as_str().filter(|_| is_main).map(str::to_owned)
}
