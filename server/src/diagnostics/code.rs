#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    /// Only an editor shows it.
    Hint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Code {
    TopicMissing,
    TopicUnbound,
    TopicNotAssignable,
    StageNeedsParens,
    ForwardCapture,
    CaptureNotAssignable,
    CaptureUnused,
    ValueDropped,
    KeywordArgument,
    CompositeArity,
    CompositeArgument,
    CompositeRecursive,
    CompositeNotAValue,
    NotInDialect,
    AmbiguousGrouping,
    ImportMissing,
    Syntax,
    UnsupportedSyntax,
    LimitExceeded,
    Encoding,
    Type,
}

impl Code {
    pub fn name(self) -> &'static str {
        match self {
            Self::TopicMissing => "topic-missing",
            Self::TopicUnbound => "topic-unbound",
            Self::TopicNotAssignable => "topic-not-assignable",
            Self::StageNeedsParens => "stage-needs-parens",
            Self::ForwardCapture => "forward-capture",
            Self::CaptureNotAssignable => "capture-not-assignable",
            Self::CaptureUnused => "capture-unused",
            Self::ValueDropped => "value-dropped",
            Self::KeywordArgument => "keyword-argument",
            Self::CompositeArity => "composite-arity",
            Self::CompositeArgument => "composite-argument",
            Self::CompositeRecursive => "composite-recursive",
            Self::CompositeNotAValue => "composite-not-a-value",
            Self::NotInDialect => "not-in-dialect",
            Self::AmbiguousGrouping => "ambiguous-grouping",
            Self::ImportMissing => "import-missing",
            Self::Syntax => "syntax",
            Self::UnsupportedSyntax => "unsupported-syntax",
            Self::LimitExceeded => "limit-exceeded",
            Self::Encoding => "encoding",
            Self::Type => "type",
        }
    }

    pub fn severity(self) -> Severity {
        match self {
            Self::CaptureUnused
            | Self::ValueDropped
            | Self::AmbiguousGrouping
            | Self::ImportMissing => Severity::Warning,
            _ => Severity::Error,
        }
    }
}
