//! Questions about syntax that several layers ask.

use std::borrow::Cow;

use super::{Field, Kind, Node};

impl<'t> Node<'t> {
    pub fn operator(self) -> &'t str {
        self.child(Field::Operator).map_or("", Node::text)
    }

    /// An identifier's name, with its `\u` escapes decoded.
    pub fn name(self) -> Cow<'t, str> {
        decode_escapes(self.text())
    }

    pub fn without_parentheses(self) -> Self {
        let inner = |node: &Self| node.operands().next().filter(|_| node.is(Kind::Parenthesized));
        std::iter::successors(Some(self), inner).last().unwrap_or(self)
    }

    /// The outermost parentheses around exactly this node, or the node.
    pub fn with_parentheses(self) -> Self {
        self.ancestors().find(|node| node.parent_kind() != Kind::Parenthesized).unwrap_or(self)
    }

    /// As [`Node::without_parentheses`], and without what TypeScript wraps around a value.
    pub fn unwrapped(self) -> Self {
        let inner = |node: &Self| match node.kind() {
            Kind::Parenthesized => node.operands().next(),
            kind => kind.is_type_wrapper().then(|| node.child(Field::Argument))?,
        };
        std::iter::successors(Some(self), inner).last().unwrap_or(self)
    }

    /// The outermost node that [`Node::unwrapped`] leads to this one from.
    pub fn wrapped(self) -> Self {
        let is_wrapped = |node: &Self| match node.parent_kind() {
            Kind::Parenthesized => true,
            kind => kind.is_type_wrapper() && node.field() == Field::Argument,
        };
        self.ancestors().find(|node| !is_wrapped(node)).unwrap_or(self)
    }

    /// `f` for `f<T>`, and any other node as it is.
    pub fn without_type_arguments(self) -> Self {
        self.is(Kind::Instantiation).then(|| self.child(Field::Argument)).flatten().unwrap_or(self)
    }

    pub fn is(self, kind: Kind) -> bool {
        self.kind() == kind
    }

    /// What completes an `unfinished` node as JavaScript: a `)`, or a name.
    pub fn completion(self) -> &'static str {
        if self.parent_kind() == Kind::Arguments { ")" } else { "_" }
    }

    /// Whether this is the name `eval` in any spelling, which as a callee makes a direct `eval`.
    pub fn is_eval(self) -> bool {
        let node = self.unwrapped();
        node.is(Kind::Identifier) && node.name() == "eval"
    }

    /// Whether this is the callee of a direct `eval`.
    pub fn is_direct_eval(self) -> bool {
        self.field() == Field::Callee && self.is_eval()
    }

    /// Whether an `import` or `export` statement stands in this program.
    pub fn has_module_syntax(self) -> bool {
        self.children().any(|it| matches!(it.kind(), Kind::Import | Kind::Export))
    }

    /// Whether this is a `|>`, or the `|` between two stages of a `def`.
    pub fn is_separator(self) -> bool {
        self.is(Kind::Token) && matches!(self.parent_kind(), Kind::Pipeline | Kind::DefBody)
    }

    /// Whether this is the `as` of a capture, or the name after it.
    pub fn is_in_capture_clause(self) -> bool {
        self.parent_kind() == Kind::Stage && self.previous_sibling().is_some()
    }

    /// Whether this is a word such as `private` or `readonly` before a member or a parameter.
    pub fn is_modifier(self) -> bool {
        const WORDS: [&str; 7] =
            ["public", "protected", "private", "readonly", "override", "abstract", "declare"];
        matches!(self.kind(), Kind::Other | Kind::Token) && WORDS.contains(&self.text())
    }

    pub fn is_optional(self) -> bool {
        self.children().any(|child| child.is(Kind::OptionalChain))
    }

    /// Whether this one word could follow a dot, as `price`, `null` and `this` can.
    pub fn is_bare_property_name(self) -> bool {
        use Kind::*;
        matches!(self.kind(), Identifier | KeywordLiteral | This | Super) || self.text() == "yield"
    }

    /// Whether this is identifiers and dots only, as in `a.b.f`.
    pub fn is_dotted_name(self) -> bool {
        self.is_dotted_name_with(|property| property.is(Kind::PropertyName))
    }

    pub fn is_dotted_name_with(self, accepts_property: impl Fn(Node) -> bool) -> bool {
        let object = |link: &Self| {
            let plain = link.is(Kind::Member)
                && !link.is_optional()
                && link.child(Field::Property).is_some_and(&accepts_property);
            link.child(Field::Object).filter(|_| plain)
        };
        std::iter::successors(Some(self), object).last().is_some_and(|it| it.is(Kind::Identifier))
    }

    /// The parenthesised arguments of a call or `new`; a tagged template has none.
    pub fn argument_list(self) -> Option<Self> {
        self.child(Field::Arguments).filter(|list| list.is(Kind::Arguments))
    }

    /// Whether assigning this expression to a name would give it that name.
    pub fn is_anonymous_function(self) -> bool {
        let node = self.unwrapped();
        matches!(node.kind(), Kind::Arrow | Kind::Function | Kind::Class)
            && node.child(Field::Name).is_none()
    }

    /// Whether an anonymous function here would be given a name.
    pub fn is_named_by_its_place(self) -> bool {
        use Kind::*;
        let node = self.wrapped();
        matches!(node.field(), Field::Value | Field::Right)
            && matches!(
                node.parent_kind(),
                Declarator
                    | Pair
                    | FieldDefinition
                    | Export
                    | Assignment
                    | AugmentedAssignment
                    | AssignmentPattern
                    | DefParameter
                    | TypedParameter
            )
    }

    /// Whether this is the target of an assignment, an update or a declaration.
    pub fn is_written(self) -> bool {
        use Kind::*;
        let node = self.wrapped();
        match (node.parent_kind(), node.field()) {
            (Assignment | AugmentedAssignment | AssignmentPattern | ForIn, Field::Left)
            | (PairPattern, Field::Value)
            | (Declarator, Field::Name)
            | (DefParameter | TypedParameter, Field::Pattern)
            | (_, Field::Parameter) => true,
            (parent, _) => {
                matches!(parent, Update | ArrayPattern | ObjectPattern | Rest | Parameters)
            }
        }
    }

    /// Whether a member expression here would act as a reference and not only as a value.
    pub fn is_used_as_reference(self) -> bool {
        let node = self.wrapped();
        (node.field() == Field::Callee && node.parent_kind() == Kind::Call)
            || node.is_operand_of("delete")
    }

    pub fn is_operand_of(self, operator: &str) -> bool {
        let parent = self.wrapped().parent();
        parent.is_some_and(|parent| parent.is(Kind::Unary) && parent.operator() == operator)
    }

    /// Whether this node runs later than, and apart from, the code around its parent: a function's
    /// parameters or body, a field's initialiser, or the body of a namespace.
    pub fn is_deferred(self) -> bool {
        match self.field() {
            Field::Body => {
                self.parent_kind().is_function()
                    || matches!(self.parent_kind(), Kind::StaticBlock | Kind::Namespace)
            }
            Field::Value => self.parent_kind() == Kind::FieldDefinition,
            field => field == Field::Parameters,
        }
    }

    /// Whether this node begins a scope with its own `this`.
    pub fn rebinds_this(self) -> bool {
        self.is_deferred() && self.parent_kind() != Kind::Arrow
    }

    /// Whether this uses `this`, `super`, `arguments` or a meta property of the function around it.
    pub fn reads_this(self) -> bool {
        self.descendants_where(|it| !it.rebinds_this()).any(|it| match it.kind() {
            Kind::This | Kind::Super | Kind::MetaProperty => true,
            kind => kind.is_name() && it.name() == "arguments",
        })
    }

    /// The function, field or static block that this node runs in.
    pub fn enclosing_function(self) -> Option<Self> {
        self.ancestors().find(|node| node.is_deferred())?.parent()
    }

    /// The first `await` or `yield` that suspends the code around this node.
    pub fn suspension(self) -> Option<Self> {
        self.descendants_where(|node| node == self || !node.is_deferred()).find(|&node| {
            let is_bare_await = node.parent_kind() == Kind::Stage && node.text() == "await";
            (node == self || !node.is_deferred())
                && (matches!(node.kind(), Kind::Await | Kind::Yield) || is_bare_await)
        })
    }

    pub fn is_listed_statement(self) -> bool {
        match self.parent_kind() {
            Kind::Program | Kind::Block => !self.is(Kind::Token),
            Kind::SwitchCase => self.field() == Field::Body,
            _ => false,
        }
    }

    /// The innermost statement around this node that stands in a list of statements.
    pub fn statement(self) -> Self {
        self.ancestors().find(|node| node.is_listed_statement()).unwrap_or(self)
    }

    /// Whether error recovery may have misread this node.
    pub fn is_in_broken_statement(self) -> bool {
        let statement = self.statement();
        let is_cut_short = !statement.text().ends_with([';', '}'])
            && statement.next_sibling().is_some_and(|next| next.is(Kind::Error));
        statement.is_broken() || is_cut_short
    }

    pub fn top_level_statement(self) -> Self {
        self.ancestors().find(|node| node.parent_kind() == Kind::Program).unwrap_or(self)
    }

    /// Whether this statement or field needs a semicolon and was written without one.
    pub fn lacks_semicolon(self) -> bool {
        use Kind::*;
        let needs_one = match self.kind() {
            Export => self.child(Field::Declaration).is_none(),
            ExpressionStatement | Lexical | Var | Return | ThrowStatement | Jump | DoWhile
            | FieldDefinition | Import | ImportAlias | TypeAlias | FunctionSignature => true,
            // Their separator is no part of them.
            PropertySignature | MethodSignature | MappedSignature => {
                !self.next_sibling().is_some_and(|it| it.is_token(";") || it.is_token(","))
            }
            _ => false,
        };
        needs_one && !self.children().next_back().is_some_and(|last| last.is_token(";"))
    }

    /// Whether the statement before this one would take in a leading bracket or operator.
    pub fn follows_open_statement(self) -> bool {
        let mut right_edge =
            std::iter::successors(self.previous_sibling(), |it| it.children().next_back());
        right_edge.any(|it| it.lacks_semicolon() || it.is(Kind::DefBody))
    }

    /// The names that a pattern declares or assigns.
    pub fn declared_names(self) -> impl Iterator<Item = Self> {
        use Kind::*;
        let is_target = move |node: Self| {
            node == self
                || !(matches!(node.field(), Field::Key | Field::Right) || node.is_default())
        };
        let is_pattern = |node: Self| {
            node.kind().is_type_wrapper()
                || matches!(
                    node.kind(),
                    Parameters
                        | DefParameter
                        | TypedParameter
                        | ArrayPattern
                        | ObjectPattern
                        | PairPattern
                        | Parenthesized
                        | AssignmentPattern
                        | Rest
                )
        };
        self.descendants_where(move |node| is_pattern(node) && is_target(node))
            .filter(move |&node| node.kind().is_name() && is_target(node))
    }

    fn is_default(self) -> bool {
        self.field() == Field::Value
            && matches!(self.parent_kind(), Kind::DefParameter | Kind::TypedParameter)
    }

    /// Whether this identifier stands for a variable, and is no export name, import name or HTML tag.
    pub fn is_variable(self) -> bool {
        use Kind::*;
        if !self.kind().is_name() {
            return false;
        }
        let Some(parent) = self.parent() else { return false };
        match parent.kind() {
            ImportSpecifier => self.field() == Field::Alias || parent.child(Field::Alias).is_none(),
            ExportSpecifier => {
                let statement = parent.statement();
                self.field() == Field::Name && statement.child(Field::Source).is_none()
            }
            JsxTag | JsxSelfClosing => {
                !self.text().starts_with(|first: char| first.is_ascii_lowercase())
                    && !self.text().contains('-')
            }
            NamespaceExport | JsxNamespace | Type => false,
            _ => true,
        }
    }
}

pub fn decode_escapes(text: &str) -> Cow<'_, str> {
    // The first test is quick on a name, and the second on a whole file.
    if !text.contains('\\') || memchr::memmem::find(text.as_bytes(), br"\u").is_none() {
        return Cow::Borrowed(text);
    }
    let mut parts = text.split("\\u");
    let mut name = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let split = match part.strip_prefix('{') {
            Some(braced) => braced.split_once('}'),
            None => part.split_at_checked(4),
        };
        let (digits, rest) = split.unwrap_or(("", part));
        name.extend(u32::from_str_radix(digits, 16).ok().and_then(char::from_u32));
        name.push_str(rest);
    }
    Cow::Owned(name)
}
