//! Comments that stand before a pipeline and describe its head, such as `/*#__PURE__*/`. They are
//! left out where they stand, and written where the head is.

use crate::{model::Model, syntax::Node, text::Span};

/// In source order. Each runs up to its head.
#[derive(Default)]
pub struct Annotations(Vec<Span>);

impl Annotations {
    pub fn of(model: &Model) -> Self {
        let pipelines = model.pipelines.iter().filter(|it| !it.is_def);
        let heads = pipelines.filter_map(|it| Some(model.node(it.stages.first()?.step.node)));
        Self(heads.map(Node::own_annotations).filter(|it| !it.is_empty()).collect())
    }

    /// For the form `nested`, where a first stage of a `def` moves too, and more comments go along.
    pub fn attached(model: &Model) -> Self {
        let firsts = model.pipelines.iter().filter_map(|it| it.stages.get(usize::from(it.is_def)));
        let comments = firsts.map(|it| model.node(it.step.node).attached_comments());
        let mut spans: Vec<_> = comments.filter(|it| !it.is_empty()).collect();
        spans.sort();
        Self(spans)
    }

    pub fn before(&self, head: Node) -> Span {
        let start = head.span().start;
        self.ending_at(start).unwrap_or(Span::empty(start))
    }

    /// `gap` without the annotations at its end.
    pub fn cut_from(&self, gap: Span) -> Span {
        Span::new(gap.start, self.ending_at(gap.end).map_or(gap.end, |it| it.start.max(gap.start)))
    }

    fn ending_at(&self, offset: usize) -> Option<Span> {
        self.0.binary_search_by_key(&offset, |it| it.end).ok().map(|index| self.0[index])
    }
}
