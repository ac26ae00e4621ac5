//! `console.table`.

use rquickjs::{Object, Result, Value};
use unicode_width::UnicodeWidthStr;

use super::{
    format::show,
    inspect::{Property, Reflect, text},
};
use crate::text::{cut_at_end, joined_lines};

/// Rows times columns is what a table costs, so both are bounded.
const ROWS: usize = 1000;
const COLUMNS: usize = 100;

/// `None` for data that is better logged: anything but an array or plain object with entries.
pub fn table<'js>(
    reflect: &Reflect<'js>,
    data: &Value<'js>,
    chosen: Option<&Value<'js>>,
) -> Result<Option<String>> {
    let Some(data) = record(data) else { return Ok(None) };
    let chosen =
        chosen.and_then(record).map(|chosen| fields(reflect, chosen, COLUMNS)).transpose()?;
    let mut columns =
        chosen.iter().flatten().map(|(_, name)| text(name)).collect::<Result<Vec<_>>>()?;
    let mut rows = Vec::new();
    for (index, row) in fields(reflect, data, ROWS + 1)? {
        let mut cells = Vec::new();
        let mut whole = None;
        match record(&row) {
            None => whole = Some(cell(reflect, &row)?),
            Some(row) => {
                for (name, value) in fields(reflect, row, COLUMNS)? {
                    if chosen.is_none() && columns.len() < COLUMNS && !columns.contains(&name) {
                        columns.push(name.clone());
                    }
                    cells.push((name, cell(reflect, &value)?));
                }
            }
        }
        rows.push((index, cells, whole));
    }
    if rows.is_empty() || rows.len() > ROWS {
        return Ok(None);
    }

    let has_values = rows.iter().any(|(_, _, whole)| whole.is_some());
    let header = ["(index)"].into_iter().chain(columns.iter().map(String::as_str));
    let mut grid: Vec<Vec<&str>> = vec![header.chain(has_values.then_some("Values")).collect()];
    for (index, cells, whole) in &rows {
        let under = |column| cells.iter().find(|(name, _)| name == column).map_or("", |it| &it.1);
        let whole = has_values.then(|| whole.as_deref().unwrap_or(""));
        grid.push([&**index].into_iter().chain(columns.iter().map(under)).chain(whole).collect());
    }
    Ok(Some(draw(&grid)))
}

fn record<'a, 'js>(value: &'a Value<'js>) -> Option<&'a Object<'js>> {
    value.as_object().filter(|object| !object.is_proxy() && !object.is_function())
}

fn fields<'js>(
    reflect: &Reflect<'js>,
    object: &Object<'js>,
    limit: usize,
) -> Result<Vec<(String, Value<'js>)>> {
    let mut fields = Vec::new();
    for key in reflect.keys(object).take(limit) {
        let key = key?;
        if let (false, Some(Property::Data(value))) = (key.is_symbol(), reflect.own(object, &key)?)
        {
            fields.push((text(&key)?, value));
        }
    }
    Ok(fields)
}

fn cell<'js>(reflect: &Reflect<'js>, value: &Value<'js>) -> Result<String> {
    Ok(cut_at_end(&joined_lines(&show(reflect, value, 0)?), 200))
}

fn draw(grid: &[Vec<&str>]) -> String {
    let widths: Vec<usize> = (0..grid[0].len())
        .map(|column| grid.iter().map(|row| row[column].width()).max().unwrap_or(0))
        .collect();
    let rule = |left: char, middle: &str, right: char| {
        let dashes: Vec<_> = widths.iter().map(|width| "─".repeat(width + 2)).collect();
        format!("{left}{}{right}", dashes.join(middle))
    };
    let row = |cells: &Vec<&str>| {
        let pad =
            |(cell, width): (&&str, &usize)| format!("{cell}{}", " ".repeat(width - cell.width()));
        format!("│ {} │", cells.iter().zip(&widths).map(pad).collect::<Vec<_>>().join(" │ "))
    };
    let mut lines = vec![rule('┌', "┬", '┐'), row(&grid[0]), rule('├', "┼", '┤')];
    lines.extend(grid[1..].iter().map(row));
    lines.push(rule('└', "┴", '┘'));
    lines.join("\n")
}
