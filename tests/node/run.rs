//! `run --runtime node`.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    thread,
};

use crate::{PACKAGE, support::Project};

fn run(file: &str) -> [&str; 4] {
    ["run", "--runtime", "node", file]
}

#[test]
fn imports_packages_and_pipe_files_and_leaves_nothing_behind() {
    let main = "import twice from 'twice';\nimport { next } from './é b.pipe';\n\
                import old from './old.js';\n1 |> next(#) |> twice(#) |> old(#) |> console.log(#);";
    let project = Project::new(&[
        PACKAGE,
        ("a.pipe", main),
        ("é b.pipe", "export const next = (n) => n |> # + 1;"),
        ("old.js", "module.exports = (n) => n |> # * 10;"),
    ]);
    let temporary = Project::new(&[]);
    let command = project.pipe_lsp(&run("a.pipe"));
    let output = command.env("TMPDIR", temporary.root().to_str().unwrap()).run().exits(0);
    assert_eq!((&*output.stdout, &*output.stderr), ("40\n", ""));
    assert_eq!(fs::read_dir(project.root()).unwrap().count(), 4);
    assert_eq!(fs::read_dir(temporary.root()).unwrap().count(), 0);
}

#[test]
fn a_script_has_require_and_is_the_main_module() {
    let main = "#!/usr/bin/env node\n\
                require('./b.cjs') |> require('twice')(#) |> console.log(#, require.main === module);";
    let project =
        Project::new(&[PACKAGE, ("a.cjs", main), ("b.cjs", "module.exports = 1 |> # + 2;")]);
    assert_eq!(project.pipe_lsp(&run("a.cjs")).run().exits(0).stdout, "6 true\n");
}

#[test]
fn the_program_owns_its_streams_and_status() {
    let main = "import fs from 'node:fs';\n\
                fs.readFileSync(0, 'utf8') |> process.stdout.write(#);\nprocess.exit(7);";
    let project = Project::new(&[("a.pipe", main)]);
    let command = project.pipe_lsp(&["run", "--runtime", "node", "--trace", "a.pipe"]);
    let output = command.stdin("typed").run().exits(7);
    assert_eq!(output.stdout, "typed");
    assert!(output.stderr.contains("→ 'typed'"), "{output:?}");
}

#[test]
fn a_program_on_standard_input_finds_packages() {
    let project = Project::new(&[PACKAGE]);
    let text = "import twice from 'twice'; 2 |> twice(#) |> console.log(#)";
    assert_eq!(project.pipe_lsp(&run("-")).stdin(text).run().exits(0).stdout, "4\n");
}

#[test]
fn a_stack_has_the_users_lines_and_columns() {
    let project = Project::new(&[
        ("a.pipe", "import { boom } from './b.pipe';\n1 |> # + 1 |> boom(#);"),
        ("b.pipe", "export const boom = (n) =>\n  n |> # + 1 |> #.a.missing;"),
    ]);
    let stderr = project.pipe_lsp(&run("a.pipe")).run().exits(1).stderr;
    for expected in ["/b.pipe:2:21)", "/a.pipe:2:15", "(at b.pipe:2:21)", "^^^^^^^"] {
        assert!(stderr.contains(expected), "{expected} in {stderr}");
    }
}

#[test]
fn the_programs_own_handler_takes_a_throw() {
    let main = "process.on('uncaughtException', (it) => console.log(it));\nthrow 5;";
    let project = Project::new(&[("a.pipe", main)]);
    assert_eq!(project.pipe_lsp(&run("a.pipe")).run().exits(0).stdout, "5\n");
}

#[test]
fn fetches() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = server.local_addr().unwrap();
    thread::spawn(move || {
        let (mut stream, _) = server.accept().unwrap();
        BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
        stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nhi").unwrap();
    });
    let main = format!("'http://{address}/' |> await fetch(#) |> await #.text() |> console.log(#)");
    let project = Project::new(&[("a.pipe", &main)]);
    assert_eq!(project.pipe_lsp(&run("a.pipe")).run().exits(0).stdout, "hi\n");
}

#[test]
fn says_that_node_is_missing() {
    let project = Project::new(&[("a.pipe", "1")]);
    let command = project.pipe_lsp(&run("a.pipe")).env("PATH", project.root().to_str().unwrap());
    assert!(command.run().exits(2).stderr.contains("needs `node` 20.6 or later on PATH"));
}

#[test]
fn no_file_of_the_project_selects_node() {
    let settings = "runtime = 'node'\n[evaluate]\nruntime = 'node'";
    let project = Project::new(&[("a.pipe", "console.log(process.pid)"), ("pipe.toml", settings)]);
    let output = project.pipe_lsp(&["run", "a.pipe"]).run();
    assert!(output.status != 0 && output.stdout.is_empty(), "{output:?}");
}
