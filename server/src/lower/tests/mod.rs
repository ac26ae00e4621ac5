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
mod watching;

use crate::{
    lower::{Form, Surroundings, for_debugging, for_recording},
    testing::{analyse, lowered, run_as, run_javascript},
    text::line_breaks,
};

/// All outputs that run log `expected`, and `js` has as many lines as the source.
#[track_caller]
fn logs(source: &str, expected: &str) {
    let analysis = analyse(source);
    let javascript = lowered(&analysis, Form::Js);
    assert_eq!(run_as(&analysis, Form::Js), expected, "{javascript}");
    assert_eq!(line_breaks(&javascript).count(), line_breaks(source).count(), "{javascript}");
    let nested = lowered(&analysis, Form::Nested);
    assert_eq!(run_as(&analysis, Form::Nested), expected, "{nested}");
    // These are for Node, and do not work around the embedded engine's fault with `continue`.
    if !source.contains("continue") {
        for watched in [
            for_recording(analysis.model(), "key", Surroundings::Plain),
            for_debugging(analysis.model()),
        ] {
            assert_eq!(run_javascript(&watched.text), expected, "{}", watched.text);
        }
    }
}
