//! The dialect of each file in many small projects, against Babel's own `loadOptions`.

use std::{os::unix::fs::symlink, path::Path, process::Command};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::Project;

const PLUGIN: &str = "@babel/plugin-proposal-pipeline-operator";

const SOURCES: [&str; 10] = [
    "a.js",
    "src/a.js",
    "src/a.test.js",
    "src/b.mjs",
    "src/old/a.js",
    "src/old/deep/a.test.js",
    "srcs/a.js",
    "packages/a/a.js",
    "packages/a/src/a.js",
    "packages/b/src/old/a.js",
];

const PATTERNS: [&str; 18] = [
    "src",
    "./src/",
    "src/old",
    "./src/*",
    "src/*.js",
    "./src/**/*.js",
    "src/**",
    "**/*.test.js",
    "**/old",
    "*/a.js",
    "*.js",
    "src/a*",
    "src/*.{js,mjs}",
    "packages/*/src",
    "../a/src",
    "a.js",
    r"RE/\.test\.js$/RE",
    r"RE/[\\/]OLD\//iRE",
];

fn plugins(random: &mut Rng) -> Value {
    let options = match random.usize(..6) {
        0 => json!({"proposal": "minimal"}),
        1 => json!({"proposal": "fsharp"}),
        2 => json!({"proposal": "smart"}),
        3 => json!(false),
        _ => json!({"proposal": "hack", "topicToken": random.choice(["%", "^^", "#"])}),
    };
    json!([[PLUGIN, options]])
}

fn patterns(random: &mut Rng) -> Value {
    let [one, other] = [(); 2].map(|()| random.choice(PATTERNS));
    if random.bool() { json!(one) } else { json!([one, other]) }
}

fn section(random: &mut Rng, chance_of_condition: f32) -> Value {
    let mut section = json!({});
    if random.f32() < 0.7 {
        section["plugins"] = plugins(random);
    }
    for key in ["test", "include", "exclude"] {
        if random.f32() < chance_of_condition {
            section[key] = patterns(random);
        }
    }
    if random.f32() < 0.15 {
        section["env"] = json!({"development": {"plugins": plugins(random)}});
    }
    section
}

fn configuration(random: &mut Rng) -> Value {
    let mut options = section(random, 0.05);
    options["overrides"] = (0..random.usize(..4)).map(|_| section(random, 0.4)).collect();
    if random.f32() < 0.15 {
        options[random.choice(["ignore", "ignore", "only"]).unwrap()] =
            json!([random.choice(PATTERNS)]);
    }
    options
}

/// As code if it has a regular expression, and otherwise now and then.
fn write(project: &Project, random: &mut Rng, stem: &str, options: &Value) -> String {
    let text = options.to_string();
    let (name, text) = if text.contains("\"RE") || random.bool() {
        let code = text.replace("\"RE", "").replace("RE\"", "").replace(r"\\", r"\");
        (format!("{stem}.cjs"), format!("module.exports = {code};"))
    } else {
        (format!("{stem}.json"), text)
    };
    project.write(&name, text);
    name
}

fn project(random: &mut Rng) -> Project {
    let project = Project::new(&SOURCES.map(|name| (name, "")));
    let packages = Path::new(env!("CARGO_MANIFEST_DIR")).join("node_modules");
    symlink(packages, project.root().join("node_modules")).unwrap();
    for folder in [".", "packages/a", "packages/b"] {
        project.write(&format!("{folder}/package.json"), "{}");
    }
    let has_root = random.f32() < 0.8;
    if has_root {
        let mut options = configuration(random);
        let roots = [json!("."), json!([".", "packages/*"]), json!("packages/a"), json!(true)];
        options["babelrcRoots"] = random.choice(roots).unwrap();
        if random.f32() < 0.1 {
            options["babelrc"] = json!(false);
        }
        if random.f32() < 0.3 {
            let base = configuration(random);
            options["extends"] = format!("./{}", write(&project, random, "src/base", &base)).into();
        }
        write(&project, random, "babel.config", &options);
    }
    // Without a root, a package's own configuration is for a Babel that is run in the package.
    let folders = [".", "src", "src/old", "packages", "packages/a", "packages/b/src"];
    for folder in &folders[..if has_root { 6 } else { 4 }] {
        if random.f32() < 0.35 {
            let options = configuration(random);
            write(&project, random, &format!("{folder}/.babelrc"), &options);
        }
    }
    if random.f32() < 0.1 {
        project.write(".babelignore", "# Tests\n**/*.test.js\n");
    }
    project
}

#[test]
fn overrides_and_package_boundaries_work_as_in_babel() {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/node/load_options.js");
    let projects: Vec<_> = (0..200).map(|seed| project(&mut Rng::with_seed(seed))).collect();
    let files = projects.iter().map(|it| it.root().canonicalize().unwrap());
    let babel =
        Command::new("node").arg(script).arg(SOURCES.join(",")).args(files).output().unwrap();
    assert!(babel.status.success(), "{}", String::from_utf8_lossy(&babel.stderr));
    let expected = String::from_utf8(babel.stdout).unwrap();
    let expected: Vec<_> = expected.lines().collect();
    assert_eq!(expected.len(), projects.len() * SOURCES.len());
    for dialect in ["`pipe`", "`minimal`", "`fsharp`", "`smart`", "`^^`"] {
        assert!(expected.iter().filter(|it| it.ends_with(dialect)).count() > 50, "{dialect}");
    }
    for (seed, (project, expected)) in
        projects.iter().zip(expected.chunks(SOURCES.len())).enumerate()
    {
        let said =
            project.pipe_lsp(&[&["check", "--verbose"], &SOURCES[..]].concat()).run().exits(0);
        let found: Vec<_> = said.stderr.lines().filter_map(|it| it.split(" (").next()).collect();
        assert_eq!(found, expected, "seed {seed}");
    }
}
