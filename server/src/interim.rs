//! The signatures of the core, for the front doors to build against until it exists.
#![allow(dead_code)]

pub mod syntax {
    pub const MAX_SOURCE_BYTES: usize = 32 << 20;
    pub fn parse(_: &str, _: Option<&tree_sitter::Tree>) -> Option<tree_sitter::Tree> {
        None
    }
}
pub mod diagnostics {
    use crate::text::Span;
    #[derive(Clone, Copy, Debug)]
    pub enum Code {
        Encoding,
        LimitExceeded,
    }
    pub enum Severity {
        Error,
        Warning,
    }
    impl Code {
        pub fn name(self) -> &'static str {
            match self {
                Self::Encoding => "encoding",
                Self::LimitExceeded => "limit-exceeded",
            }
        }
        pub fn severity(self) -> Severity {
            Severity::Error
        }
    }
    #[derive(Debug)]
    pub struct Related {
        pub span: Span,
        pub message: String,
    }
    #[derive(Debug)]
    pub struct Diagnostic {
        pub code: Code,
        pub span: Span,
        pub message: String,
        pub related: Vec<Related>,
    }
    impl Diagnostic {
        pub fn new(code: Code, span: Span, message: String) -> Self {
            Self { code, span, message, related: Vec::new() }
        }
        pub fn is_error(&self) -> bool {
            true
        }
    }
}
pub mod lower {
    #[derive(Clone, Copy, serde::Deserialize, clap::ValueEnum)]
    #[serde(rename_all = "lowercase")]
    pub enum Form {
        Js,
        Nested,
        Do,
        Dummy,
    }
    pub struct Lowered {
        pub text: String,
        pub map: Map,
    }
    pub struct Map;
    pub struct Origin {
        pub offset: usize,
        pub invocation: Option<crate::text::Span>,
    }
    impl Map {
        pub fn origin(&self, offset: usize) -> Origin {
            Origin { offset, invocation: None }
        }
    }
    pub struct Probe {
        pub position: Option<usize>,
        pub arguments: Option<Vec<String>>,
        pub trace: bool,
    }
    pub struct Probed {
        pub lowered: Lowered,
        pub hook: String,
        pub stages: Vec<crate::text::Span>,
        pub reported: Vec<usize>,
        pub value_stage: Option<usize>,
    }
}
pub mod analysis {
    use super::{
        diagnostics::Diagnostic,
        lower::{Form, Lowered},
    };
    use crate::{model::Options, text::LineIndex};
    pub const STACK_SIZE: usize = 8 << 20;
    pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
        std::thread::scope(|s| {
            std::thread::Builder::new()
                .stack_size(256 << 20)
                .spawn_scoped(s, work)
                .unwrap()
                .join()
                .unwrap()
        })
    }
    pub struct Analysis(LineIndex, String);
    impl Analysis {
        pub fn new(text: String, _: Options) -> Self {
            Self(LineIndex::new(&text), text)
        }
        pub fn from_parsed(text: String, _: Option<&tree_sitter::Tree>, options: Options) -> Self {
            Self::new(text, options)
        }
        pub fn text(&self) -> &str {
            &self.1
        }
        pub fn lines(&self) -> &LineIndex {
            &self.0
        }
        pub fn diagnostics(&self) -> &[Diagnostic] {
            &[]
        }
        pub fn lower(&self, _: Form) -> Lowered {
            Lowered { text: self.1.clone(), map: super::lower::Map }
        }
        pub fn is_module(&self) -> bool {
            true
        }
        pub fn first_jsx(&self) -> Option<crate::text::Span> {
            None
        }
        pub fn probe(&self, _: &super::lower::Probe) -> Result<super::lower::Probed, String> {
            Ok(super::lower::Probed {
                lowered: self.lower(Form::Js),
                hook: "H".into(),
                stages: vec![crate::text::Span::new(0, 1)],
                reported: vec![0],
                value_stage: None,
            })
        }
    }
}
pub mod ide {
    pub struct Hover {
        pub span: crate::text::Span,
        pub markdown: String,
    }
    pub fn hover(_: &super::analysis::Analysis, _: usize, _: super::lower::Form) -> Option<Hover> {
        None
    }
}
