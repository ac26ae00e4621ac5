//! Chooses the code that a keystroke cannot have changed the meaning of: the members of each list
//! around it but its neighbours, and the bodies of those neighbours.

use std::ops::Range;

use crate::{
    analysis::Analysis,
    syntax::{Kind, Node},
    text::{Changes, Span},
};

pub struct Omission {
    pub span: Span,
    /// Keeps the code on its two sides apart.
    pub filler: &'static str,
}

/// In order, and as spans of the text after `changes`.
pub fn find(base: &Analysis, changes: &Changes) -> Vec<Omission> {
    let needed = base.composite_names().iter().copied().chain([changes.newest()]);
    let mut places: Vec<_> = needed.map(|span| Place { span, is_needed: true }).collect();
    places.extend(changes.replaced().map(|span| Place { span, is_needed: false }));
    places.sort_by_key(|it| it.span);
    places.dedup_by(|later, first| {
        let meets = later.span.meets(first.span);
        if meets {
            first.span = first.span.cover(later.span);
            first.is_needed |= later.is_needed;
        }
        meets
    });
    let mut found = Vec::new();
    visit(base.model.tree.root(), &places, &mut found);
    for Omission { span, .. } in &mut found {
        *span = Span::new(changes.forward(span.start), changes.forward(span.end));
    }
    found
}

/// What a name means inside one of these depends on all of it.
pub fn is_construct(node: Node) -> bool {
    matches!(node.kind(), Kind::Pipeline | Kind::Def | Kind::Composite)
}

struct Place {
    span: Span,
    /// An earlier change is not: it can be left out with a member that holds all of it.
    is_needed: bool,
}

/// `places` are in order, and apart from each other.
fn visit(node: Node, places: &[Place], found: &mut Vec<Omission>) {
    if node.is_leaf() || is_construct(node) {
        return;
    }
    let places = &places[places.partition_point(|it| it.span.end < node.span().start)..];
    let places = &places[..places.partition_point(|it| it.span.start <= node.span().end)];
    let filler = match node.kind() {
        Kind::Program | Kind::Block | Kind::ClassBody | Kind::Error => ";",
        Kind::Object | Kind::Array | Kind::SwitchBody => "",
        _ => return node.children().for_each(|child| visit(child, places, found)),
    };
    let visit_each = |kept: Range<usize>, found: &mut Vec<Omission>| {
        kept.filter_map(|index| node.child_at(index)).for_each(|it| visit(it, places, found));
    };
    let start_of = |index| node.child_at(index).map_or(node.span().end, |it| it.span().start);
    let mut done = 0;
    for run in unneeded_runs(node, places) {
        visit_each(done..run.start, found);
        found.push(Omission { span: Span::new(start_of(run.start), start_of(run.end)), filler });
        done = run.end;
    }
    visit_each(done..node.children().len(), found);
}

/// Runs of children, each from a member up to another member or the end of the list.
fn unneeded_runs(list: Node, places: &[Place]) -> Vec<Range<usize>> {
    let count = list.children().len();
    let mut kept: Vec<_> = places.iter().filter_map(|it| kept_for(list, it)).collect();
    if list.is(Kind::Error) {
        // The loose tokens of half-typed code say what the statements between them stand in.
        let is_loose = |it: Node| it.is_leaf() || !it.text().ends_with([';', '}']);
        let loose = list.children().enumerate().filter(|&(_, it)| is_loose(it));
        kept.extend(loose.map(|(index, _)| index..index + 1));
    }
    let is_token = |index| list.child_at(index).is_some_and(|it| it.is(Kind::Token));
    let closer = count - usize::from(is_token(count - 1));
    kept.push(closer..count);
    kept.sort_by_key(|it| it.start);

    let (mut runs, mut start) = (Vec::new(), 0);
    for next in kept {
        let mut run = start..next.start;
        while !run.is_empty() && is_token(run.start) {
            run.start += 1;
        }
        // A member stays with the comma after it.
        while !run.is_empty() && run.end < closer && is_token(run.end) && !list.is(Kind::Error) {
            run.end -= 1;
        }
        runs.extend((!run.is_empty()).then_some(run));
        start = start.max(next.end);
    }
    runs
}

/// The children that `place` meets, and one more on each side, with which they may now be joined.
fn kept_for(list: Node, place: &Place) -> Option<Range<usize>> {
    let met = list.children_meeting(place.span);
    let holds = |it: Node| it.span().start < place.span.start && place.span.end < it.span().end;
    let is_held = list.child_at(met.start).is_some_and(holds);
    (place.is_needed || !is_held).then(|| met.start.saturating_sub(1)..met.end + 1)
}
