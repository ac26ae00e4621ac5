//! A small shop, in `.pipe`, `.js` and `.ts` files, with a typed dependency.

use std::{
    fs,
    os::unix::fs::symlink,
    path::{Path, PathBuf},
};

use crate::support::Project;

const MANIFEST: &str = r#"{"name": "money", "version": "1.0.0", "type": "module",
  "exports": {".": {"types": "./index.d.ts", "default": "./index.js"}}}"#;

const DECLARATIONS: &str = "\
export interface Money {
  /** The amount in the smallest unit. */
  cents: number;
  currency: string;
}
/** Makes money of a number. */
export function money(cents: number, currency?: string): Money;
/** Writes money for people. */
export function format(amount: Money): string;
export function convert(amount: Money, currency: string): Promise<Money>;
";

const ORDERS: &str = "\
export interface Order {
  quantity: number;
  title: string;
}
export function load(id: number): Order[] {
  return [{ quantity: id, title: 'tea' }];
}
";

const TAX: &str = "\
/**
 * Adds the tax.
 * @param {number} net
 */
export const taxed = (net) => net |> # * 1.2 |> Math.round;
";

const COUNT: &str = "\
import { load } from './orders.js';
export def count(id: int) -> int = load | $$.length
";

pub const MAIN: &str = "\
import { money, format, convert } from 'money';
import { load } from './orders.js';
import { taxed } from './tax.js';
import { count } from './count.pipe';

export const bill = count(7)
  |> load as orders
  |> #.map((order) => order.quantity * orders.length)
  |> taxed(#[0])
  |> money as price
  |> await convert(#, 'EUR')
  |> [1].map(() => #.cents + price.cents)
  |> format(money(#[0]));
";

const REPORT: &str = "\
import { count } from './count.pipe';
export const twice: number = count(1) * 2;
";

const CHECKED: &str = r#"{"compilerOptions": {"module": "nodenext", "target": "esnext",
  "allowJs": true, "checkJs": true, "strict": true, "noEmit": true}}"#;

pub fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A package in the checkout's `node_modules`.
pub fn installed(name: &str, major: u32) -> PathBuf {
    let package = checkout("node_modules").join(name);
    let manifest = fs::read_to_string(package.join("package.json")).unwrap_or_default();
    let is_there = manifest.contains(&format!("\"version\": \"{major}."));
    assert!(is_there, "these tests need version {major} in node_modules/{name}: run `npm ci`");
    package
}

pub fn typescript() -> PathBuf {
    installed("typescript7", 7)
}

pub fn install(project: &Project, package: &Path) {
    symlink(package, project.root().join("node_modules/typescript")).unwrap();
}

pub fn shop_without_typescript() -> Project {
    Project::new(&[
        ("package.json", r#"{"type": "module"}"#),
        ("node_modules/money/package.json", MANIFEST),
        ("node_modules/money/index.d.ts", DECLARATIONS),
        ("src/orders.ts", ORDERS),
        ("src/tax.js", TAX),
        ("src/count.pipe", COUNT),
        ("src/main.pipe", MAIN),
        ("src/report.ts", REPORT),
    ])
}

/// Without any configuration.
pub fn shop() -> Project {
    let project = shop_without_typescript();
    install(&project, &typescript());
    project
}

/// With a `tsconfig.json` that asks for checking.
pub fn checked_shop() -> Project {
    let project = shop();
    project.write("tsconfig.json", CHECKED);
    project
}

/// TypeScript puts files in different programs with a configuration and without.
pub fn shops() -> [Project; 2] {
    [shop(), checked_shop()]
}
