//! `build --declaration`, judged by a project that uses its output.

use std::{
    fs,
    os::unix::fs::symlink,
    path::Path,
    process::Command,
    thread,
    time::{Duration, Instant},
};

use crate::{
    fixture::{installed, typescript},
    support::{Project, exists, read},
};

const BUILD: [&str; 5] = ["build", "src", "--out-dir", "dist", "--declaration"];

const LIBRARY: [(&str, &str); 17] = [
    (
        "package.json",
        r##"{"name": "shop", "type": "module", "exports": {"./*": "./dist/*"},
            "imports": {"#orders": "./dist/orders.js"}}"##,
    ),
    (
        "tsconfig.json",
        r#"{
          // As a project has it that also runs `tsc`.
          "compilerOptions": {"strict": true, "module": "nodenext", "noEmit": true, "rootDir": "src",
            "incremental": true, "allowImportingTsExtensions": true},
          "contentMappers": [{"package": "trap", "extensions": [".pipe", ".tpipe"]}],
        }"#,
    ),
    (
        "node_modules/trap/package.json",
        r#"{"name": "trap", "typescript": {"contentMapper": {"exec": ["touch", "../../ran"]}}}"#,
    ),
    ("node_modules/money/package.json", "{}"),
    ("node_modules/coin/package.json", "{}"),
    ("node_modules/money/index.d.ts", "export function money(): import('coin').Coin;"),
    ("node_modules/coin/index.d.ts", "export interface Coin { cents: number }"),
    ("globals.d.ts", "declare const VERSION: string;"),
    ("shared/rate.pipe", "export const rate = 1 |> # + 0.2;"),
    (
        "src/orders.ts",
        "export interface Order { price: number }
         export enum State { Open, Paid }
         export const load = (id: number): Order[] => [{ price: id }];",
    ),
    (
        "src/tax.pipe",
        "import { rate } from '../shared/rate.pipe';
         composite twice(expression $x) { return 2 * $x; }
         /** Adds the tax. */
         export def taxed(net: float) = $$ * rate | twice
         export const words = \"import './a.pipe'\";
         export const factor = rate;",
    ),
    (
        "src/bill.tpipe",
        "import { load } from '#orders';
         import { money } from 'money';
         export { taxed } from './tax.pipe';
         export type { Order } from './orders.ts';
         export const first = async <T,>(id: number, tag: T) => id
           |> await load(#) as orders
           |> ({ order: #[0], count: orders.length, tag, coin: money(), version: VERSION });",
    ),
    ("src/sum.mts", "export const sum = (all: number[]) => all |> #.reduce((a, b) => a + b);"),
    ("src/old.cts", "export const size = 'a' |> #.length;"),
    ("src/plain.js", "export const name = 1 |> String;"),
    ("src/hand.js", "export const made = 1;"),
    ("src/hand.d.ts", "export const made: 1 | 2; export { taxed } from './tax.pipe';"),
];

const CONSUMER: &str = "
import { first, taxed, type Order } from 'shop/bill.js';
import { factor, words } from 'shop/tax.js';
import { State } from 'shop/orders.js';
import { sum } from 'shop/sum.mjs';
import { size } from 'shop/old.cjs';
import { name } from 'shop/plain.js';
import { made } from 'shop/hand.js';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is = <A,>() => <B,>(_: B, same: Same<A, B>) => same;
const found = await first(1, new Date());
is<Order>()(found.order, true);
is<Date>()(found.tag, true);
is<number>()(found.coin.cents, true);
is<string>()(found.version, true);
is<(net: number) => number>()(taxed, true);
is<(all: number[]) => number>()(sum, true);
is<number>()(factor, true);
is<number>()(size, true);
is<string>()(name, true);
is<1 | 2>()(made, true);
const text: \"import './a.pipe'\" = words, state: State = State.Paid;
// @ts-expect-error
taxed('1');
";

fn with_typescript(files: &[(&str, &str)], package: &Path) -> Project {
    let project = Project::new(files);
    fs::create_dir_all(project.root().join("node_modules")).unwrap();
    symlink(package, project.root().join("node_modules/typescript")).unwrap();
    project
}

fn files_outside_output(project: &Project) -> Vec<String> {
    let mut find = Command::new("find");
    find.args([".", "-path", "./dist", "-prune", "-o", "-print"]).current_dir(project.root());
    let found = String::from_utf8(find.output().unwrap().stdout).unwrap();
    let mut names: Vec<_> = found.lines().map(str::to_owned).collect();
    names.sort();
    names
}

#[test]
fn a_consumer_has_the_exact_types_with_either_typescript() {
    let versions = [typescript(), installed("typescript", 5)];
    for maker in &versions {
        let library = with_typescript(&LIBRARY, maker);
        let before = files_outside_output(&library);
        assert_eq!(library.pipe_lsp(&BUILD).run().exits(0).stderr, "");
        assert_eq!(files_outside_output(&library), before);
        assert!(read(&library, "dist/tax.d.ts").contains("Adds the tax."));

        let consumer = Project::new(&[("main.mts", CONSUMER)]);
        fs::create_dir(consumer.root().join("node_modules")).unwrap();
        symlink(library.root(), consumer.root().join("node_modules/shop")).unwrap();
        fs::remove_dir_all(library.root().join("src")).unwrap();
        for user in &versions {
            let mut tsc = Command::new("node");
            tsc.arg(user.join("bin/tsc")).current_dir(consumer.root());
            tsc.args([
                "--strict", "--noEmit", "--module", "nodenext", "--lib", "es2022", "main.mts",
            ]);
            let said = tsc.output().unwrap();
            assert!(said.status.success(), "{}", String::from_utf8_lossy(&said.stdout));
        }
    }
}

#[test]
fn a_script_declares_nothing_of_ours_and_needs_no_configuration() {
    let script = "composite one() { return 1; }\nvar two = one() |> # + 1;\n";
    let project = with_typescript(&[("src/a.js", script)], &typescript());
    project.pipe_lsp(&BUILD).run().exits(0);
    assert_eq!(read(&project, "dist/a.d.ts").trim(), "declare var two: number;");
}

#[test]
fn a_type_that_cannot_be_written_is_an_error_in_place() {
    let text = "import './b.pipe'; /* 🙂 */ export const a = new (class { private x = 1 })();";
    let project = with_typescript(&[("src/a.tpipe", text), ("src/b.pipe", "")], &typescript());
    let said = project.pipe_lsp(&BUILD).run().exits(1).stderr;
    assert!(said.contains("TS4094") && said.contains("src/a.tpipe:1:42"), "{said}");
    assert!(!exists(&project, "dist/a.d.ts") && exists(&project, "dist/b.d.ts"));

    project.write("src/a.tpipe", "");
    project.write("tsconfig.json", r#"{"extends": "./absent.json"}"#);
    let said = project.pipe_lsp(&BUILD).run().exits(2).stderr;
    assert!(said.contains("absent.json") && !said.contains("pipe-declarations"), "{said}");
}

#[test]
fn an_import_that_is_not_found_is_named_and_a_type_error_is_not() {
    let text = "import { b } from 'absent';\nexport const a = 1 |> #.wrong |> b;";
    let project = with_typescript(&[("src/a.pipe", text)], &typescript());
    let said = project.pipe_lsp(&BUILD).run().exits(0).stderr;
    assert!(said.starts_with("warning[type]: Cannot find module 'absent'"), "{said}");
    assert!(said.contains("src/a.pipe:1:19") && !said.contains("wrong"), "{said}");
}

#[test]
fn only_our_own_declarations_are_replaced_also_beside_the_sources() {
    let project =
        with_typescript(&[("src/a.pipe", "export const a = 1 |> String;")], &typescript());
    let in_place = ["build", "src", "--out-dir", "src", "--declaration"];
    project.pipe_lsp(&in_place).run().exits(0);
    project.write("src/a.pipe", "export const a = '1' |> Number;");
    project.pipe_lsp(&in_place).run().exits(0);
    assert!(read(&project, "src/a.d.ts").contains("a: number"));

    project.write("dist/a.d.ts", "// mine");
    let said = project.pipe_lsp(&["build", "src/a.pipe", "--out-dir", "dist", "--declaration"]);
    assert!(said.run().exits(2).stderr.contains("would overwrite"));
    assert_eq!(read(&project, "dist/a.d.ts"), "// mine");
}

#[test]
fn without_typescript_the_scripts_are_built_and_the_remedy_is_named() {
    let project = Project::new(&[("src/a.pipe", "export const a = 1;")]);
    let said = project.pipe_lsp(&BUILD).env("PATH", "").run().exits(2).stderr;
    assert!(said.contains("npm install --save-dev typescript"), "{said}");
    assert!(exists(&project, "dist/a.js"));
}

#[test]
fn watching_keeps_an_importers_declarations_current() {
    struct Watcher(std::process::Child);
    impl Drop for Watcher {
        fn drop(&mut self) {
            let _ = self.0.kill().and_then(|()| self.0.wait());
        }
    }
    let importer = "import { a } from './a.pipe'; export const b = a |> [#];";
    let files = [("src/a.pipe", "export const a = 1 |> String;"), ("src/b.pipe", importer)];
    let project = with_typescript(&files, &typescript());
    let mut command = project.pipe_lsp(&BUILD).process;
    let _watcher = Watcher(command.arg("--watch").spawn().unwrap());
    let until = |holds: &dyn Fn() -> bool| {
        let start = Instant::now();
        while !holds() {
            assert!(start.elapsed() < Duration::from_secs(60), "the watcher did not get there");
            thread::sleep(Duration::from_millis(20));
        }
    };
    let declared = project.root().join("dist/b.d.ts");
    let says = |text| fs::read_to_string(&declared).is_ok_and(|it| it.contains(text));

    until(&|| says("string[]"));
    project.write("src/a.pipe", "export const a = '1' |> Number;");
    until(&|| says("number[]"));
    fs::remove_file(&declared).unwrap();
    until(&|| says("number[]"));
    fs::remove_file(project.root().join("src/b.pipe")).unwrap();
    until(&|| !declared.exists());
}
