mod composites;
mod cost;
mod defs;
mod folding;
mod forms;
mod mangled;
mod naive;
mod pipelines;
mod renaming;
mod typescript;

use crate::{
    lower::Form,
    testing::{analyse, lowered, run_as},
    text::line_breaks,
};

/// Both forms that are JavaScript log `expected`, and `js` has as many lines as the source.
#[track_caller]
fn logs(source: &str, expected: &str) {
    let analysis = analyse(source);
    let javascript = lowered(&analysis, Form::Js);
    assert_eq!(run_as(&analysis, Form::Js), expected, "{javascript}");
    assert_eq!(line_breaks(&javascript).count(), line_breaks(source).count(), "{javascript}");
    let nested = lowered(&analysis, Form::Nested);
    assert_eq!(run_as(&analysis, Form::Nested), expected, "{nested}");
}
