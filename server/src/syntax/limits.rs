use crate::text::Span;

pub const MAX_SOURCE_BYTES: usize = 32 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    SourceBytes,
    Brackets,
    Stages,
    /// Pipelines inside pipelines, which regrouping copies once a level.
    NestedPipelines,
    /// Nesting of any kind. It bounds every recursion over the tree, oxc's included.
    Depth,
}

impl Limit {
    pub fn value(self) -> usize {
        match self {
            Self::SourceBytes => MAX_SOURCE_BYTES,
            Self::Brackets => 1_000,
            Self::Stages => 10_000,
            Self::NestedPipelines => 2_000,
            Self::Depth => 16_000,
        }
    }

    pub(super) fn check(self, count: usize, span: Span) -> Result<(), Exceeded> {
        if count > self.value() { Err(Exceeded { limit: self, span }) } else { Ok(()) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Exceeded {
    pub limit: Limit,
    pub span: Span,
}
