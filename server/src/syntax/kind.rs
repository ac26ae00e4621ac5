//! The grammar's node and field names, as enums.

macro_rules! names {
    ($(#[$doc:meta])* $type:ident { $($own:ident),* ; $($variant:ident = $($name:literal)|+,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $type { Other, $($own,)* $($variant,)* }

        impl $type {
            pub(super) fn named(name: &str) -> Self {
                match name {
                    $($($name)|+ => Self::$variant,)*
                    _ => Self::Other,
                }
            }
        }
    };
}

names! {
    /// `Token` is any keyword or punctuation. `Stage` is the head or a stage with its capture, and
    /// exists only in our tree.
    Kind {
        Token, Stage;
        Arguments = "arguments",
        Array = "array",
        ArrayPattern = "array_pattern",
        Arrow = "arrow_function",
        Assignment = "assignment_expression",
        AssignmentPattern = "assignment_pattern" | "object_assignment_pattern",
        AugmentedAssignment = "augmented_assignment_expression",
        Await = "await_expression",
        Binary = "binary_expression",
        Bind = "bind_expression",
        Block = "statement_block",
        Call = "call_expression",
        Capture = "capture_expression",
        Catch = "catch_clause",
        CharacterReference = "html_character_reference",
        Class = "class",
        ClassBody = "class_body",
        ClassDeclaration = "class_declaration",
        ClassHeritage = "class_heritage",
        Comment = "comment" | "html_comment" | "hash_bang_line",
        Composite = "composite_declaration",
        CompositeParameter = "composite_parameter",
        ComputedKey = "computed_property_name",
        ConditionalStage = "conditional_stage",
        Declarator = "variable_declarator",
        Def = "def_declaration",
        DefBody = "def_body",
        DefParameter = "def_parameter",
        DoExpression = "do_expression",
        DoWhile = "do_statement",
        Empty = "empty_statement",
        Error = "ERROR",
        Escape = "escape_sequence",
        Export = "export_statement",
        ExportSpecifier = "export_specifier",
        ExpressionStatement = "expression_statement",
        FieldDefinition = "field_definition",
        For = "for_statement",
        ForIn = "for_in_statement",
        Function = "function_expression" | "generator_function",
        FunctionDeclaration = "function_declaration" | "generator_function_declaration",
        HashComment = "hash_comment",
        Identifier = "identifier" | "undefined",
        If = "if_statement",
        Import = "import_statement",
        ImportSpecifier = "import_specifier",
        Jump = "break_statement" | "continue_statement" | "debugger_statement",
        JsxElement = "jsx_element",
        JsxExpression = "jsx_expression",
        JsxNamespace = "jsx_namespace_name",
        JsxSelfClosing = "jsx_self_closing_element",
        JsxTag = "jsx_opening_element" | "jsx_closing_element",
        JsxText = "jsx_text",
        KeywordLiteral = "true" | "false" | "null",
        Labeled = "labeled_statement",
        Lexical = "lexical_declaration" | "using_declaration",
        Member = "member_expression",
        MetaProperty = "meta_property",
        Method = "method_definition",
        NamespaceExport = "namespace_export",
        New = "new_expression",
        Number = "number",
        Object = "object",
        ObjectPattern = "object_pattern",
        OptionalChain = "optional_chain",
        Pair = "pair",
        PairPattern = "pair_pattern",
        Parameters = "formal_parameters" | "def_parameters" | "composite_parameters",
        Parenthesized = "parenthesized_expression",
        Pipeline = "pipeline_expression",
        Placeholder = "partial_placeholder",
        PrivateName = "private_property_identifier",
        Program = "program",
        PropertyName = "property_identifier",
        Regex = "regex",
        Rest = "rest_pattern",
        Return = "return_statement",
        Sequence = "sequence_expression",
        Shorthand = "shorthand_property_identifier" | "shorthand_property_identifier_pattern",
        Spread = "spread_element",
        StaticBlock = "class_static_block",
        String = "string",
        StringFragment = "string_fragment",
        Subscript = "subscript_expression",
        Substitution = "template_substitution",
        Super = "super",
        SwitchBody = "switch_body",
        SwitchCase = "switch_case" | "switch_default",
        Template = "template_string",
        Ternary = "ternary_expression",
        This = "this",
        Throw = "throw_expression",
        ThrowStatement = "throw_statement",
        Topic = "topic",
        Type = "type_name" | "generic_type" | "union_type",
        Unary = "unary_expression",
        Unfinished = "unfinished",
        Update = "update_expression",
        Var = "variable_declaration",
        While = "while_statement",
        With = "with_statement",
        Yield = "yield_expression",

        // TypeScript's own.
        Ambient = "ambient_declaration",
        AngleAssertion = "type_assertion",
        Assertion = "as_expression" | "satisfies_expression",
        ConditionalType = "conditional_type",
        Enum = "enum_declaration",
        EnumBody = "enum_body",
        EnumMember = "enum_member",
        FunctionSignature = "function_signature",
        FunctionType = "function_type" | "constructor_type",
        ImportAlias = "import_alias",
        InferType = "infer_type",
        Instantiation = "instantiation_expression",
        Interface = "interface_declaration",
        LookupType = "lookup_type",
        MappedSignature = "mapped_signature",
        MethodSignature = "method_signature" | "call_signature",
        Namespace = "namespace_declaration",
        NonNull = "non_null_expression",
        ObjectType = "object_type",
        PropertySignature = "property_signature" | "index_signature",
        TypeAlias = "type_alias_declaration",
        TypeAnnotation = "type_annotation",
        TypeArguments = "type_arguments",
        TypeName = "type_identifier",
        TypeParameter = "type_parameter",
        TypeParameters = "type_parameters",
        TypeQuery = "type_query",
        TypedParameter = "typed_parameter",
    }
}

names! {
    Field {
        ;
        Alias = "alias",
        Alternative = "alternative",
        Argument = "argument",
        Arguments = "arguments",
        Body = "body",
        Callee = "function" | "constructor",
        Condition = "condition",
        Consequence = "consequence",
        Declaration = "declaration",
        Increment = "increment",
        Index = "index",
        Initializer = "initializer",
        Key = "key",
        Kind = "kind",
        Left = "left",
        Module = "module",
        Name = "name",
        Object = "object",
        Operator = "operator",
        Parameter = "parameter",
        Parameters = "parameters",
        Pattern = "pattern",
        Property = "property",
        ReturnType = "return_type",
        Right = "right",
        Source = "source",
        Type = "type",
        TypeParameters = "type_parameters",
        Value = "value",
    }
}

impl Kind {
    /// Whether JavaScript has no such node.
    pub fn is_pipe_syntax(self) -> bool {
        use Kind::*;
        let is_of_def = matches!(self, Def | DefBody | DefParameter | ConditionalStage | Type);
        let is_foreign = matches!(self, Placeholder | Bind | DoExpression);
        is_of_def
            || is_foreign
            || matches!(self, Pipeline | Stage | Topic | Throw | Composite | CompositeParameter)
    }

    pub fn is_function(self) -> bool {
        use Kind::*;
        matches!(self, Arrow | Function | FunctionDeclaration | Method | Def | Composite)
    }

    /// Whether this node's `name` field declares a variable around it.
    pub fn declares(self) -> bool {
        use Kind::*;
        matches!(self, Declarator | FunctionDeclaration | ClassDeclaration | Def | Composite)
    }

    /// As [`Kind::declares`], for what TypeScript adds. The name may be a type's.
    pub fn declares_in_typescript(self) -> bool {
        use Kind::*;
        matches!(self, FunctionSignature | Enum | Namespace | ImportAlias | Interface | TypeAlias)
    }

    /// Whether this has parameters and no body.
    pub fn is_signature(self) -> bool {
        matches!(self, Kind::FunctionSignature | Kind::MethodSignature | Kind::FunctionType)
    }

    /// Whether only its `argument` is left of this once types are removed.
    pub fn is_type_wrapper(self) -> bool {
        use Kind::*;
        matches!(self, Assertion | AngleAssertion | NonNull | Instantiation)
    }

    pub fn is_loop(self) -> bool {
        matches!(self, Kind::For | Kind::ForIn | Kind::While | Kind::DoWhile)
    }

    pub fn is_assignment(self) -> bool {
        matches!(self, Kind::Assignment | Kind::AugmentedAssignment)
    }

    pub fn is_name(self) -> bool {
        matches!(self, Kind::Identifier | Kind::Shorthand)
    }

    pub fn is_primitive_literal(self) -> bool {
        matches!(self, Kind::Number | Kind::String | Kind::KeywordLiteral)
    }
}
