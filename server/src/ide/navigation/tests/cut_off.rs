//! Navigation and structure answer on every prefix of every example.

use super::EXAMPLES;
use crate::{
    analysis::Analysis,
    ide::{navigation::*, structure::*},
    testing::analyse,
    text::Span,
};

fn check_at(analysis: &Analysis, offset: usize) {
    let whole = Span::new(0, analysis.text().len());
    let found = references(analysis, offset, true);
    assert!(found.iter().all(|&it| whole.contains(it)));
    assert!(definition(analysis, offset).is_none_or(|it| found.contains(&it)));
    assert!(highlights(analysis, offset).iter().all(|it| found.contains(&it.span)));
    if let Ok(Some(name)) = prepare_rename(analysis, offset) {
        assert!(found.contains(&name));
    }
    let ranges = selection_ranges(analysis, offset);
    assert!(
        ranges[0].touches(offset) && ranges.is_sorted_by(|inner, outer| outer.contains(*inner))
    );
}

fn check_symbols(symbols: &[Symbol], within: Span) {
    for symbol in symbols {
        assert!(!symbol.name.is_empty());
        assert!(within.contains(symbol.span) && symbol.span.contains(symbol.name_span));
        check_symbols(&symbol.children, symbol.span);
    }
}

/// Every pair of cut and offset is millions of requests. Each cut takes the offsets by its end,
/// where the damage is, and a share of the others that shifts from cut to cut.
#[test]
fn every_cut_is_answered() {
    for example in EXAMPLES {
        for cut in (0..=example.len()).filter(|&it| example.is_char_boundary(it)) {
            let analysis = analyse(&example[..cut]);
            let stride = if cut == example.len() { 1 } else { 127 };
            for offset in (0..=cut).filter(|it| cut - it < 4 || (cut - it) % stride == 0) {
                check_at(&analysis, offset);
            }
            check_symbols(&symbols(&analysis), Span::new(0, cut));
            assert!(folds(&analysis).iter().all(|it| it.first_line < it.last_line));
            if let Ok(edits) = rename(&analysis, cut, "Fresh") {
                assert!(edits.iter().any(|it| it.span.touches(cut)));
            }
        }
    }
}
