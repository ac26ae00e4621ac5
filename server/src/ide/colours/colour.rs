//! The colours, and which of the query's capture names gets which.

macro_rules! named {
    ($(#[$doc:meta])* $type:ident { $($variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $type { $($variant,)* }

        impl $type {
            /// In the order of the variants.
            pub const NAMES: &[&str] = &[$($name,)*];
        }
    };
}

named! {
    /// LSP's standard token types, then Pipe's own three.
    Colour {
        Namespace = "namespace",
        Type = "type",
        Class = "class",
        Parameter = "parameter",
        Variable = "variable",
        Property = "property",
        Function = "function",
        Method = "method",
        Macro = "macro",
        Keyword = "keyword",
        Comment = "comment",
        String = "string",
        Number = "number",
        Regexp = "regexp",
        Operator = "operator",
        Decorator = "decorator",
        Topic = "topic",
        Capture = "capture",
        CompositeParameter = "compositeParameter",
    }
}

named! {
    Modifier {
        Declaration = "declaration",
        Readonly = "readonly",
        DefaultLibrary = "defaultLibrary",
        Documentation = "documentation",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Paint {
    pub colour: Colour,
    pub modifier: Option<Modifier>,
}

impl Colour {
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn plain(self) -> Paint {
        Paint { colour: self, modifier: None }
    }

    fn with(self, modifier: Modifier) -> Paint {
        Paint { colour: self, modifier: Some(modifier) }
    }
}

impl Paint {
    /// A name without an entry falls back on its prefix. Punctuation and labels have no paint.
    pub fn of_capture(name: &str) -> Option<Self> {
        use {Colour::*, Modifier::*};
        Some(match name {
            "variable.builtin.topic" => Topic.plain(),
            "variable.capture" => Capture.with(Declaration),
            "variable.parameter.composite" => CompositeParameter.with(Declaration),
            "variable.parameter" => Parameter.plain(),
            "variable.member" | "tag.attribute" => Property.plain(),
            "variable.builtin" => Variable.with(DefaultLibrary),
            "variable" => Variable.plain(),
            "constant" => Variable.with(Readonly),
            "module" => Namespace.plain(),
            "type.builtin" => Type.with(DefaultLibrary),
            "type" | "tag" => Type.plain(),
            "constructor" => Class.plain(),
            "function.macro" => Macro.with(Declaration),
            "function.method" => Method.plain(),
            "function" => Function.plain(),
            "keyword" | "boolean" | "constant.builtin" => Keyword.plain(),
            "comment.documentation" => Comment.with(Documentation),
            "comment" => Comment.plain(),
            "string.regexp" => Regexp.plain(),
            "string" | "character" => String.plain(),
            "number" => Number.plain(),
            "operator" | "keyword.conditional.ternary" => Operator.plain(),
            "attribute" => Decorator.plain(),
            "tag.delimiter" => return None,
            _ => return Self::of_capture(name.rsplit_once('.')?.0),
        })
    }
}
