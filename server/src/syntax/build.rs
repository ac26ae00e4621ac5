//! Copies tree-sitter's tree into ours, and enforces the limits on the way.

use std::sync::LazyLock;

use tree_sitter::TreeCursor;

use super::{
    Exceeded, Field, Grammar, Grouping, Kind, Limit, NodeId, Parsed, Tree,
    limits::{hidden_depth, hidden_type_depth},
    parse,
    reuse::{Extent, Piece, Previous, Signature},
    tree::NodeData,
};
use crate::text::{Change, Span};

/// A shorter statement is not worth a record.
const MIN_PIECE_BYTES: usize = 48;
/// More tokens than any one level of nesting leaves waiting, as `for await (const a of b)` does.
const MOST_TOKENS_A_LEVEL: usize = 10;

/// A parser's kinds and fields, by its numbers for them.
struct Vocabulary {
    kinds: Vec<Kind>,
    fields: Vec<Field>,
    has_types: bool,
}

static JAVASCRIPT: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::new(Grammar::JavaScript));
static TYPESCRIPT: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::new(Grammar::Tsx));

impl Vocabulary {
    fn new(grammar: Grammar) -> Self {
        let (language, has_types) = (grammar.language(), grammar.has_types());
        let kind = |id| match language.node_kind_for_id(id) {
            // In JavaScript these are Pipe's own.
            Some("generic_type" | "union_type") if has_types => Kind::Other,
            Some(name) if language.node_kind_is_named(id) => Kind::named(name),
            _ => Kind::Token,
        };
        let field = |id| language.field_name_for_id(id).map_or(Field::Other, Field::named);
        let fields = (1..=language.field_count() as u16).map(field);
        Self {
            kinds: (0..language.node_kind_count() as u16).map(kind).collect(),
            fields: std::iter::once(Field::Other).chain(fields).collect(),
            has_types,
        }
    }
}

impl Tree {
    /// Past a limit, the tree is empty. `previous`, an earlier version's tree with the same
    /// grouping, only saves work.
    pub fn new(
        text: String,
        parsed: &Parsed,
        grouping: Grouping,
        previous: Option<&Tree>,
    ) -> (Self, Option<Exceeded>) {
        let mut builder = Builder::new(text, grouping, previous);
        let size = parsed.as_ref().map_or(0, |it| it.root_node().descendant_count());
        builder.reserve(size + size / 16);
        match parsed.as_ref().map_err(|&it| it).and_then(|parsed| builder.copy(parsed.walk())) {
            Ok(()) => (builder.finish(), None),
            Err(exceeded) => (builder.tree.emptied(), Some(exceeded)),
        }
    }

    /// As `new`, for a text with no earlier version.
    pub fn parse(text: String, grammar: Grammar, grouping: Grouping) -> (Self, Option<Exceeded>) {
        let parsed = parse(&text, grammar, None);
        Self::new(text, &parsed, grouping, None)
    }

    /// A text with nothing known of its syntax.
    pub fn empty(text: String) -> Self {
        Builder::new(text, Grouping::default(), None).finish()
    }

    pub fn emptied(self) -> Self {
        Self::empty(self.text)
    }

    /// Fails only if every text that begins with this one is past a limit.
    pub(super) fn check_beginning(
        text: String,
        parsed: &tree_sitter::Tree,
    ) -> Result<(), Exceeded> {
        let builder = Builder::new(text, Grouping::default(), None);
        Builder { tokens_a_level: MOST_TOKENS_A_LEVEL, ..builder }.copy(parsed.walk())
    }
}

/// A node whose children are being copied.
#[derive(Clone, Copy)]
struct Open {
    kind: Kind,
    field: Field,
    span: Span,
    unparsed: bool,
    /// The left side of a `|>` or `as`: its children join those of its parent.
    continues_chain: bool,
    first_finished: usize,
    /// For a statement that a later version may reuse.
    piece: Option<(Signature, Extent)>,
}

pub(super) struct Builder<'p> {
    pub tree: Tree,
    pub previous: Option<Previous<'p>>,
    pub grouping: Grouping,
    vocabulary: &'static Vocabulary,
    open: Vec<Open>,
    /// Finished nodes that wait for their parent.
    pub finished: Vec<NodeId>,
    brackets: usize,
    pipelines: usize,
    /// How many loose tokens count as one level of nesting.
    tokens_a_level: usize,
}

fn is_chain(kind: Kind) -> bool {
    matches!(kind, Kind::Pipeline | Kind::Capture)
}

impl<'p> Builder<'p> {
    pub fn new(text: String, grouping: Grouping, previous: Option<&'p Tree>) -> Self {
        let previous =
            previous.map(|tree| Previous { tree, change: Change::between(&tree.text, &text) });
        let tree = Tree {
            text,
            nodes: Vec::new(),
            children: Vec::new(),
            root: NodeId(u32::MAX),
            comments: Vec::new(),
            hash_comments: Vec::new(),
            pieces: Vec::new(),
        };
        Self {
            tree,
            previous,
            grouping,
            vocabulary: &JAVASCRIPT,
            open: Vec::new(),
            finished: Vec::new(),
            brackets: 0,
            pipelines: 0,
            tokens_a_level: 1,
        }
    }

    fn open_kind(&self) -> Kind {
        self.open.last().map_or(Kind::Program, |it| it.kind)
    }

    pub fn reserve(&mut self, nodes: usize) {
        self.tree.nodes.reserve(nodes);
        self.tree.children.reserve(nodes);
    }

    pub fn finish(mut self) -> Tree {
        let statements = std::mem::take(&mut self.finished);
        self.tree.root = self.add(Kind::Program, Span::new(0, self.tree.text.len()), &statements);
        self.tree
    }

    /// Leaves the top-level statements in `finished`.
    fn copy(&mut self, mut cursor: TreeCursor) -> Result<(), Exceeded> {
        if cursor.node().language().name() != Some("pipe") {
            self.vocabulary = &TYPESCRIPT;
        }
        // When nothing parses, the root is itself the error.
        if !cursor.node().is_error() && !cursor.goto_first_child() {
            return Ok(());
        }
        loop {
            let signature = self.signature(&cursor);
            let nesting = (self.brackets, self.pipelines);
            if let Some(reused) = signature.and_then(|it| self.reuse(it, nesting)) {
                self.finished.push(reused);
            } else {
                self.enter(&cursor, signature)?;
                if cursor.goto_first_child() {
                    continue;
                }
                self.leave()?;
            }
            while !cursor.goto_next_sibling() {
                if self.open.is_empty() {
                    return Ok(());
                }
                cursor.goto_parent();
                self.leave()?;
            }
        }
    }

    /// For a member of a list of statements or of a class, if it parses.
    fn signature(&self, cursor: &TreeCursor) -> Option<Signature> {
        let is_listed = matches!(self.open_kind(), Kind::Program | Kind::Block | Kind::ClassBody);
        let node = is_listed.then(|| cursor.node())?;
        let is_worthwhile = node.byte_range().len() >= MIN_PIECE_BYTES && node.child_count() > 0;
        (is_worthwhile && !node.has_error()).then(|| Signature::of(node))
    }

    fn enter(&mut self, cursor: &TreeCursor, signature: Option<Signature>) -> Result<(), Exceeded> {
        let node = cursor.node();
        let kind =
            self.vocabulary.kinds.get(usize::from(node.kind_id())).copied().unwrap_or(Kind::Error);
        let field = self.vocabulary.fields[cursor.field_id().map_or(0, |id| usize::from(id.get()))];
        let span = Span::new(node.start_byte(), node.end_byte());
        let continues_chain = is_chain(kind)
            && matches!(field, Field::Left | Field::Value)
            && is_chain(self.open_kind());
        let unparsed = kind == Kind::Error || node.has_error();
        let first_finished = self.finished.len();
        let piece = signature.map(|it| (it, self.tree.extent()));
        self.open.push(Open {
            kind,
            field,
            span,
            unparsed,
            continues_chain,
            first_finished,
            piece,
        });

        if kind == Kind::Token {
            match &self.tree.text.as_bytes()[span.range()] {
                b"(" | b"[" | b"{" | b"${" => self.brackets += 1,
                b")" | b"]" | b"}" => self.brackets = self.brackets.saturating_sub(1),
                _ => {}
            }
        }
        self.pipelines += usize::from(is_chain(kind) && !continues_chain);
        Limit::Brackets.check(self.brackets, span)?;
        Limit::NestedPipelines.check(self.pipelines, Span::empty(span.start))
    }

    fn leave(&mut self) -> Result<(), Exceeded> {
        let Some(open) = self.open.pop().filter(|open| !open.continues_chain) else {
            return Ok(());
        };
        if matches!(open.kind, Kind::Comment | Kind::HashComment) {
            self.tree.comments.push(open.span);
            self.tree.hash_comments.extend((open.kind == Kind::HashComment).then_some(open.span));
            return Ok(());
        }
        let start = Span::empty(open.span.start);
        let mut finished = std::mem::take(&mut self.finished);
        let children = &finished[open.first_finished..];
        let id = match open.kind {
            Kind::Pipeline | Kind::Capture | Kind::DefBody => {
                let separators = children.iter().filter(|&&id| self.is_separator(id));
                Limit::Stages.check(separators.count(), start)?;
                if open.kind == Kind::DefBody {
                    self.def_body(open.span, children)
                } else {
                    self.pipelines -= 1;
                    let asserted =
                        self.vocabulary.has_types.then(|| self.with_assertions(children));
                    self.pipeline(asserted.as_deref().unwrap_or(children))
                }
            }
            kind => self.add(kind, open.span, children),
        };
        let before = finished[..open.first_finished].last().map(|&it| self.tree.node(it));
        let node = self.tree.node(id);
        let in_types = if self.vocabulary.has_types { hidden_type_depth(node) } else { 0 };
        let hidden_depth = hidden_depth(node, before, self.tokens_a_level) + in_types;
        let data = self.data_mut(id);
        data.field = open.field;
        data.unparsed |= open.unparsed;
        data.height += hidden_depth as u32;
        Limit::Depth.check(data.height as usize, start)?;
        // Where half-typed code ends depends on what follows it.
        if let Some((signature, from)) = open.piece.filter(|_| !self.tree.node(id).is_broken()) {
            let (to, nesting) = (self.tree.extent(), (self.brackets, self.pipelines));
            self.tree.pieces.push(Piece { signature, from, to, nesting });
        }
        finished.truncate(open.first_finished);
        finished.push(id);
        self.finished = finished;
        Ok(())
    }

    pub fn data_mut(&mut self, id: NodeId) -> &mut NodeData {
        &mut self.tree.nodes[id.0 as usize]
    }

    pub fn add(&mut self, kind: Kind, span: Span, children: &[NodeId]) -> NodeId {
        let id = NodeId(self.tree.nodes.len() as u32);
        let mut data = NodeData {
            kind,
            field: Field::Other,
            unparsed: false,
            unfinished: kind == Kind::Unfinished,
            has_pipe_syntax: kind.is_pipe_syntax(),
            height: 0,
            start: span.start as u32,
            end: span.end as u32,
            parent: id,
            first_child: self.tree.children.len() as u32,
            child_count: children.len() as u32,
        };
        for &child in children {
            let child = self.data_mut(child);
            child.parent = id;
            data.unparsed |= child.unparsed;
            data.unfinished |= child.unfinished;
            data.has_pipe_syntax |= child.has_pipe_syntax;
            data.height = data.height.max(child.height + 1);
        }
        // Tree-sitter lets a statement run on over a trailing comment.
        if let (Some(&last), false) = (children.last(), kind == Kind::Program) {
            data.end = self.data_mut(last).end;
        }
        self.tree.children.extend_from_slice(children);
        self.tree.nodes.push(data);
        id
    }
}
