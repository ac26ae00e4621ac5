//! Everything known about one version of one text, computed when first asked for.

mod annotations;
mod blanked;
mod draft;
mod echoes;
mod fault;
mod javascript;
mod modifiers;
mod recovery;
mod source_file;
mod stack;
mod verdict;
mod wording;

use std::sync::OnceLock;

pub use draft::{Diagnosed, Draft};
pub use recovery::Recovery;
pub use source_file::{Component, Script, SourceFile};
pub use stack::{STACK_SIZE, on_large_stack, side_by_side};

use self::verdict::Verdict;
use crate::{
    diagnostics::{self, Diagnostic},
    lower::{self, Erased, Erasure, Form, Lowered, Modules, Probe, Probed},
    model::{FileKind, Model, Options},
    syntax::{
        self, Exceeded, Grammar, Grouping, Kind, LARGE_TEXT_BYTES, MAX_SOURCE_BYTES, Parsed, Tree,
    },
    text::{Change, LineIndex, Span},
};

#[derive(Debug)]
pub struct Analysis {
    model: Model,
    exceeded: Option<Exceeded>,
    /// Kept only where the caller has parsed the text, to edit or to colour it.
    parsed: Option<tree_sitter::Tree>,
    verdict: OnceLock<Verdict>,
    recovery: OnceLock<Option<Box<Recovery>>>,
    composite_names: OnceLock<Vec<Span>>,
}

impl Analysis {
    pub fn new(text: String, options: Options) -> Self {
        let grouping = options.dialect.grouping();
        let (tree, exceeded) = match in_halves(&text, options.grammar, grouping) {
            Some(tree) => (tree, None),
            None => Tree::parse(text, options.grammar, grouping),
        };
        Self::from_tree(tree, exceeded, options)
    }

    /// A text in another language, of which nothing is known and all is copied.
    pub fn opaque(text: String) -> Self {
        let options = Options { kind: FileKind::Either, ..Options::default() };
        let verdict = Verdict::new(Vec::new(), Vec::new()).into();
        Self { verdict, ..Self::from_tree(Tree::empty(text), None, options) }
    }

    /// `previous`, the analysis of an earlier version, only saves work.
    pub fn from_parsed(
        text: String,
        parsed: Parsed,
        options: Options,
        previous: Option<&Self>,
    ) -> Self {
        let previous = previous.map(Self::model).filter(|it| it.options == options);
        let grouping = options.dialect.grouping();
        let (tree, exceeded) = Tree::new(text, &parsed, grouping, previous.map(|it| &it.tree));
        Self { parsed: parsed.ok(), ..Self::from_tree(tree, exceeded, options) }
    }

    fn from_tree(mut tree: Tree, exceeded: Option<Exceeded>, options: Options) -> Self {
        fault::inject(tree.text());
        let exceeded = exceeded.or_else(|| javascript::exceeded_in_module(&tree, options));
        if exceeded.is_some() || javascript::is_misread(&tree, options) {
            tree = tree.emptied();
        }
        let (parsed, verdict, recovery, composite_names) = Default::default();
        let model = Model::new(tree, options);
        Self { model, exceeded, parsed, verdict, recovery, composite_names }
    }

    /// For the texts that recovery itself makes.
    fn without_recovery(self) -> Self {
        Self { recovery: None.into(), ..self }
    }

    /// The analysis of a text that differs little from this one.
    pub fn revised(&self, text: String) -> Self {
        let mut edited = self.parsed.clone();
        if let Some(tree) = &mut edited {
            tree.edit(&Change::edit_between(self.text(), &text));
        }
        let parsed = syntax::reparse(&text, self.model.options.grammar, edited.as_ref());
        Self::from_parsed(text, parsed, self.model.options, Some(self))
    }

    /// Tree-sitter's own tree, if the analysis was made from one.
    pub fn parsed(&self) -> Option<&tree_sitter::Tree> {
        self.parsed.as_ref()
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    /// As `model`, but a syntax error spoils no more than its statement. Some tokens are in no node,
    /// so it serves to explain code, and not to rewrite it or to finish what is being typed.
    pub fn recovered_model(&self) -> &Model {
        self.recovery().map_or(&self.model, |it| it.model(self.text()))
    }

    /// For a text that does not parse.
    pub fn recovery(&self) -> Option<&Recovery> {
        self.model.tree.root().is_unparsed().then_some(())?;
        self.recovery.get_or_init(|| Recovery::of(self).map(Box::new)).as_deref()
    }

    pub fn text(&self) -> &str {
        self.model.text()
    }

    pub fn lines(&self) -> &LineIndex {
        &self.model.lines
    }

    /// In source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.verdict().diagnostics
    }

    pub fn is_module(&self) -> bool {
        self.verdict().is_module
    }

    pub fn first_jsx(&self) -> Option<Span> {
        let mut nodes = self.model.tree.root().descendants();
        nodes
            .find(|it| matches!(it.kind(), Kind::JsxTag | Kind::JsxSelfClosing))
            .map(|it| it.span())
    }

    pub fn lower(&self, form: Form) -> Lowered {
        lower::file(&self.model, form)
    }

    /// A lowering of this text without its types, if it has any.
    pub fn erase(
        &self,
        lowered: Lowered,
        erasure: &Erasure,
        modules: Modules,
    ) -> Result<Erased, Box<Diagnostic>> {
        let source = Erased { lowered, is_module: self.is_module() };
        lower::erase(source, self.model.options, erasure, modules)
    }

    /// The error is a message for the user.
    pub fn probe(&self, probe: &Probe) -> Result<Probed, String> {
        let arguments = probe.arguments.as_ref().map(|texts| {
            texts.iter().map(|text| self.lowered_argument(text)).collect::<Result<Vec<_>, _>>()
        });
        lower::probe(&self.model, probe, arguments.transpose()?.as_deref())
    }

    /// One text may hold several arguments with commas between them.
    fn lowered_argument(&self, text: &str) -> Result<String, String> {
        let options = Options { kind: FileKind::Module, ..self.model.options };
        let call = Self::new(format!("f({text}\n)"), options);
        let refuse =
            |why: &str| format!("The argument {} is not valid. {why}", diagnostics::quoted(text));
        if let Some(error) = call.diagnostics().iter().find(|it| it.is_error()) {
            return Err(refuse(&error.message));
        }
        let list = call.model.tree.covering(Span::new(1, call.text().len()));
        if !list.is(Kind::Arguments) || list.operands().next().is_none() {
            return Err(refuse("Write one expression."));
        }
        let lowered: Vec<_> =
            list.operands().map(|it| lower::closed_expression(&call.model, it)).collect();
        Ok(lowered.join(", "))
    }

    /// The name of each composite, and of each declaration that shadows one.
    fn composite_names(&self) -> &[Span] {
        let model = &self.model;
        if model.composites.is_empty() {
            return &[];
        }
        self.composite_names.get_or_init(|| {
            let names = model.composites.iter().map(|it| it.name.as_str()).collect();
            model.scopes().named(&names).map(|it| model.node(it.declaration).span()).collect()
        })
    }

    fn verdict(&self) -> &Verdict {
        self.verdict.get_or_init(|| match self.exceeded {
            Some(exceeded) => Verdict::new(vec![exceeded.into()], Vec::new()),
            None => match self.recovery() {
                Some(recovery) => recovery.verdict(self.text()),
                None => Verdict::of(&self.model),
            },
        })
    }
}

fn in_halves(text: &str, grammar: Grammar, grouping: Grouping) -> Option<Tree> {
    let is_worthwhile = (LARGE_TEXT_BYTES..=MAX_SOURCE_BYTES).contains(&text.len());
    let (first, second) = text.split_at(is_worthwhile.then(|| syntax::middle(text))??);
    let read = |half| Tree::of_half(half, grammar, grouping);
    let (first, second) = side_by_side(|| read(first), || read(second))?;
    Tree::of_halves(&first?, &second?)
}
