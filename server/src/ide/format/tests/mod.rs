mod cases;
mod properties;

use super::{Layout, format, indent_of_file};
use crate::{
    analysis::Analysis,
    text::{Span, apply},
};

/// As the command line does it.
fn formatted(analysis: &Analysis, within: Option<Span>, width: usize) -> String {
    let layout = Layout { width, indent: indent_of_file(analysis), tab_width: 4 };
    let within = within.unwrap_or(Span::new(0, analysis.text().len()));
    apply(analysis.text(), &format(analysis, within, &layout))
}
