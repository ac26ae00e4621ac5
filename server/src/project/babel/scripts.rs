//! The files of one configuration, each parsed when it is first named.

use std::{
    cell::{Cell, OnceCell, RefCell},
    collections::HashMap,
    path::{Path, PathBuf},
    ptr,
};

use super::typescript::without_types;
use crate::{
    model::Dialect,
    project::{Stamp, folders::normalise, read_source, stamp::Stamps},
    syntax::{Field, Kind, Node, NodeId, Tree},
    text::BYTE_ORDER_MARK,
};

const MOST_FILES: usize = 32;
const LARGEST_FILE: u64 = 512 << 10;
/// Names can refer to each other in a cycle, or double the work at each step.
const MOST_STEPS: usize = 500_000;
const MOST_DEPTH: usize = 200;

pub const CODE_EXTENSIONS: [&str; 6] = ["js", "cjs", "mjs", "ts", "cts", "mts"];

pub struct Script {
    pub path: PathBuf,
    pub is_code: bool,
    tree: Tree,
    declarations: HashMap<String, Vec<NodeId>>,
    /// The assignments and the calls of `push` or `unshift`, by the text of what they change.
    changes: HashMap<String, Vec<NodeId>>,
}

impl Script {
    /// JSON, with or without comments, is a JavaScript expression, so one parser serves every file.
    fn parse(path: &Path) -> Option<Self> {
        Stamp::of(path).filter(|it| it.bytes <= LARGEST_FILE)?;
        let text = read_source(path).ok()?;
        let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&text);
        let extension = path.extension().and_then(|it| it.to_str()).unwrap_or_default();
        let is_code = CODE_EXTENSIONS.contains(&extension);
        let parse =
            |text| Tree::parse(text, crate::syntax::Grammar::JavaScript, Dialect::Pipe.grouping());
        let (mut tree, exceeded) =
            parse(if is_code { text.to_owned() } else { format!("({text}\n)") });
        // Only within the limits is oxc's recursion safe.
        if exceeded.is_some() {
            return None;
        }
        if is_code
            && extension.ends_with("ts")
            && let Some(plain) = without_types(text)
        {
            tree = parse(plain).0;
        }
        let (mut declarations, mut changes) = <(HashMap<_, Vec<_>>, HashMap<_, Vec<_>>)>::default();
        for node in tree.root().descendants() {
            for name in declared_by(node) {
                declarations.entry(name.text().to_owned()).or_default().push(name.id());
            }
            if let Some(target) = changed_by(node).filter(|it| it.is_dotted_name()) {
                changes.entry(target.text().to_owned()).or_default().push(node.id());
            }
        }
        Some(Self { path: path.to_owned(), is_code, tree, declarations, changes })
    }

    pub fn root(&self) -> Node<'_> {
        self.tree.root()
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    pub fn changes(&self, target: &str) -> impl Iterator<Item = Node<'_>> + use<'_> {
        self.changes.get(target).into_iter().flatten().map(|&id| self.tree.node(id))
    }
}

fn declared_by(node: Node) -> Vec<Node> {
    let patterns: Vec<_> = match node.kind() {
        Kind::Import => return node.descendants().filter(|it| it.is(Kind::Identifier)).collect(),
        Kind::Parameters => node.operands().collect(),
        Kind::Arrow => node.child(Field::Parameter).into_iter().collect(),
        kind => node.child(Field::Name).filter(|_| kind.declares()).into_iter().collect(),
    };
    patterns.into_iter().flat_map(Node::declared_names).collect()
}

/// `==` tells apart only the nodes of one file.
pub fn is_among(node: Node, nodes: &[Node]) -> bool {
    nodes.iter().any(|it| it.id() == node.id() && ptr::eq(it.tree(), node.tree()))
}

/// The left side of an assignment, or the array that a call adds to.
pub fn changed_by(node: Node) -> Option<Node> {
    match node.kind() {
        Kind::Assignment => node.child(Field::Left),
        Kind::Call => {
            let callee = node.child(Field::Callee)?;
            let adds = matches!(callee.child(Field::Property)?.text(), "push" | "unshift");
            callee.child(Field::Object).filter(|_| adds)
        }
        _ => None,
    }
}

#[derive(Default)]
pub struct Scripts {
    slots: [OnceCell<Script>; MOST_FILES],
    pub stamps: RefCell<Stamps>,
    steps: Cell<usize>,
    depth: Cell<usize>,
}

impl Scripts {
    fn loaded(&self) -> impl Iterator<Item = &Script> {
        self.slots.iter().map_while(OnceCell::get)
    }

    pub fn load(&self, path: &Path) -> Option<&Script> {
        self.loaded().find(|it| it.path == path).or_else(|| {
            let slot = self.slots.get(self.loaded().count())?;
            // A file that cannot be read is not remembered, so each try must count.
            self.spend(MOST_STEPS / MOST_FILES / 4)?;
            let script = Script::parse(path)?;
            Some(slot.get_or_init(|| script))
        })
    }

    /// The file at a path that may lack its extension.
    pub fn find(&self, path: &Path) -> Option<&Script> {
        let path = normalise(path);
        let extensions = || CODE_EXTENSIONS.into_iter().chain(["json"]);
        let mut candidates = ([path.clone()].into_iter())
            .chain(extensions().map(|it| path.with_added_extension(it)))
            // TypeScript imports `a.ts` as `a.js`.
            .chain([path.with_extension("ts"), path.join("index.js"), path.join("index.ts")]);
        self.spend(10)?;
        let found = candidates.find(|it| self.stamps.borrow_mut().is_file(it))?;
        self.load(&found)
    }

    pub fn of(&self, node: Node) -> &Script {
        let script = self.loaded().find(|it| ptr::eq(&it.tree, node.tree()));
        script.expect("every node comes from a loaded file")
    }

    /// The name in the innermost declaration that `name` can see.
    pub fn declaration<'s>(&'s self, name: Node<'s>) -> Option<Node<'s>> {
        let script = self.of(name);
        let declarations = script.declarations.get(name.text())?;
        self.spend(declarations.len())?;
        let visible = declarations.iter().filter_map(|&id| {
            let declared = script.tree.node(id);
            let own = usize::from(declared.parent_kind() == Kind::FunctionDeclaration);
            let mut around = declared.ancestors().skip(1 + own);
            let scope = around.find(|it| {
                matches!(it.kind(), Kind::Block | Kind::Program) || it.kind().is_function()
            })?;
            scope.span().contains(name.span()).then_some((scope.span().start, declared))
        });
        visible.max_by_key(|&(start, _)| start).map(|(_, declared)| declared)
    }

    pub fn spend(&self, steps: usize) -> Option<()> {
        self.steps.set(self.steps.get() + steps);
        (!self.is_exhausted()).then_some(())
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps.get() > MOST_STEPS
    }

    /// Every recursion passes through here, and gets `None` once it has gone too far.
    pub fn step<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        self.spend(1).filter(|()| self.depth.get() < MOST_DEPTH)?;
        self.depth.set(self.depth.get() + 1);
        let result = work();
        self.depth.set(self.depth.get() - 1);
        Some(result)
    }
}
