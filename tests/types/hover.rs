//! Types and documentation in hovers.

use crate::{
    editor::{Editor, until},
    fixture::{shop, shops},
};

#[test]
fn topics_and_captures_have_types_in_closures_and_after_await() {
    for project in shops() {
        let mut editor = Editor::start(&project).open("src/main.pipe");
        editor.await_hover("‸#.map", "#: Order[]");
        editor.await_hover("taxed(‸#", "#: number[]");
        editor.await_hover("as ‸price", "price: Money");
        editor.await_hover("‸orders.length", "orders: Order[]");
        editor.await_hover("‸#.cents", "#: Money");
        editor.await_hover("‸bill", "bill: string");
    }
}

#[test]
fn names_have_documentation_from_packages_and_unopened_files() {
    for project in shops() {
        let mut editor = Editor::start(&project).open("src/main.pipe");
        editor.await_hover("#.‸cents", "The amount in the smallest unit.");
        editor.await_hover("‸count(7)", "count(id: number): number");
        let hover = editor.await_hover("‸taxed(#", "(net: number) => number");
        assert!(hover.contains("Adds the tax."), "{hover}");
    }
}

#[test]
fn a_tacit_stage_has_its_type_together_with_the_desugaring() {
    let project = shop();
    let mut editor = Editor::start(&project).open("src/main.pipe");
    let hover = editor.await_hover("|> ‸money", "Makes money of a number.");
    assert!(hover.contains("money(#)"), "{hover}");
}

#[test]
fn a_javascript_file_with_pipelines_has_types() {
    for project in shops() {
        Editor::start(&project).open("src/tax.js").await_hover("‸# * 1.2", "#: number");
    }
}

#[test]
fn annotations_give_a_def_its_types() {
    let project = shop();
    let mut editor = Editor::start(&project);
    editor.write(
        "a.pipe",
        "def first(words: list[str]) =\n  $$.join() as all |\n  all.indexOf(all) |\n  $$ + 1\n",
    );
    editor.await_hover("‸$$.join", "$$: string[]");
    editor.await_hover("‸all.indexOf", "all: string");
    editor.await_hover("‸$$ + 1", "$$: number");
}

#[test]
fn a_composite_gives_the_type_of_its_expansion() {
    let project = shop();
    let mut editor = Editor::start(&project);
    let text = "composite pluck(expression $rows, attribute $field) {
  return $rows.map((row) => row.$field);
}
[{ age: 1 }] |> pluck(#, age) |> #.length;";
    editor.write("a.pipe", text);
    editor.await_hover("‸#.length", "#: number[]");
    editor.await_hover("pluck(‸#", "age: number");
}

#[test]
fn what_is_narrowed_stays_so_in_a_stage() {
    let project = shop();
    let mut editor = Editor::start(&project);
    let text = "/** @param {string | Date} it */
export async function f(it) {
  if (typeof it === 'string') return 1 |> await [it, #] |> #.length;
}";
    editor.write("a.pipe", text);
    editor.await_hover("‸#.length", "#: (string | number)[]");
}

#[test]
fn columns_survive_text_beyond_ascii() {
    let project = shop();
    let mut editor = Editor::start(&project);
    editor.write("a.pipe", "'😀é' |> ({ größe: #.length }) as maß |> ['😀', maß.größe];");
    let hover =
        until(|| editor.ask("hover", "maß.‸größe"), |it| it.to_string().contains("größe: number"));
    assert_eq!(editor.show(&editor.uri("a.pipe"), &hover["range"]), "a.pipe:0 größe");
    editor.await_hover("‸maß.", "größe: number");
}

#[test]
fn types_follow_other_files_on_disk_and_in_the_editor() {
    for project in shops() {
        project.write("src/value.pipe", "export const value = 1 |> [#];");
        project.write("src/a.pipe", "import { value } from './value.pipe';\nvalue |> #.at(0);");
        let mut editor = Editor::start(&project).open("src/a.pipe");
        editor.await_hover("‸#", "#: number[]");
        project.write("src/value.pipe", "export const value = 'one' |> [#];");
        editor.await_hover("‸#", "#: string[]");
        editor.write("src/value.pipe", "export const value = new Date() |> [#];");
        editor.open("src/a.pipe").await_hover("‸#", "#: Date[]");
    }
}
