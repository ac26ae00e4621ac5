//! The built binary with the real TypeScript. Needs `npm ci`, and a Unix.

mod checking;
mod child;
mod command_line;
mod completion;
mod declarations;
mod editing;
mod editor;
mod fixture;
mod generated_names;
mod hints;
mod hover;
mod inference;
mod lookup;
mod navigation;
mod processes;
mod projects;
mod rename;
#[expect(dead_code, reason = "shared with `tests/binary`, which uses all of it")]
#[path = "../binary/support/mod.rs"]
mod support;
mod typescript_files;
