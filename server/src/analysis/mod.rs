//! Everything known about one version of one text, computed when first asked for.

mod javascript;
mod wording;

use std::{collections::HashSet, sync::OnceLock};

use crate::{
    diagnostics::{self, Code, Diagnostic},
    lower::{self, Form, Lowered, Probe, Probed},
    model::{FileKind, Model, Options},
    syntax::{self, Exceeded, Kind, Tree},
    text::{Change, LineIndex, Span},
};

/// Analysis recurses as deep as the limits allow, and so needs a thread with this much stack.
/// Only the pages that are touched cost memory.
pub const STACK_SIZE: usize = 256 << 20;

pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        let outcome = thread.expect("the system can start a thread").join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

#[derive(Debug)]
pub struct Analysis {
    model: Model,
    exceeded: Option<Exceeded>,
    verdict: OnceLock<Verdict>,
}

#[derive(Debug)]
struct Verdict {
    diagnostics: Vec<Diagnostic>,
    /// Those of them that only lowering the whole file finds.
    from_lowering: Vec<Diagnostic>,
    is_module: bool,
}

impl Analysis {
    pub fn new(text: String, options: Options) -> Self {
        let parsed = syntax::parse(&text, None);
        Self::from_parsed(text, parsed.as_ref(), options, None)
    }

    /// A text in another language, of which nothing is known and all is copied.
    pub fn opaque(text: String) -> Self {
        Self::from_parsed(
            text,
            None,
            Options { kind: FileKind::Either, ..Options::default() },
            None,
        )
    }

    /// `previous`, the analysis of an earlier version, only saves work.
    pub fn from_parsed(
        text: String,
        parsed: Option<&tree_sitter::Tree>,
        options: Options,
        previous: Option<&Self>,
    ) -> Self {
        let previous = previous.map(Self::model).filter(|it| it.options == options);
        let grouping = options.dialect.grouping();
        let (mut tree, exceeded) = Tree::new(text, parsed, grouping, previous.map(|it| &it.tree));
        if javascript::is_misread(&tree, options.kind) {
            tree = tree.emptied();
        }
        Self { model: Model::new(tree, options), exceeded, verdict: OnceLock::new() }
    }

    pub fn model(&self) -> &Model {
        &self.model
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

    pub fn has_diagnostics_ready(&self) -> bool {
        self.verdict.get().is_some()
    }

    /// What the model shows, which is quick to find. The rest is carried over from an `earlier`
    /// version as far as the text there is unchanged, so that it does not flicker.
    pub fn quick_diagnostics(&self, earlier: &Self) -> Vec<Diagnostic> {
        if self.exceeded.is_some() {
            return self.diagnostics().to_vec();
        }
        let change = Change::between(earlier.text(), self.text());
        let carried =
            earlier.verdict().from_lowering.iter().filter_map(|it| it.carried_over(change));
        one_for_each_mistake(diagnostics::check(&self.model).into_iter().chain(carried).collect())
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

    fn verdict(&self) -> &Verdict {
        self.verdict.get_or_init(|| {
            if let Some(exceeded) = self.exceeded {
                return Verdict {
                    diagnostics: vec![exceeded.into()],
                    from_lowering: Vec::new(),
                    is_module: true,
                };
            }
            let mut found = diagnostics::check(&self.model);
            let from_model = found.len();
            let is_module = javascript::check(&self.model, &mut found);
            let from_lowering = found[from_model..].to_vec();
            Verdict { diagnostics: one_for_each_mistake(found), from_lowering, is_module }
        })
    }
}

fn one_for_each_mistake(mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // A mistake in a composite's body shows there and again in each of its expansions.
    let places: HashSet<_> = found.iter().map(|it| (it.code, it.span)).collect();
    found.retain(|it| !it.place_in_body().is_some_and(|span| places.contains(&(it.code, span))));
    found.sort_by_key(|it| (it.span, it.code));
    found.dedup_by(|later, first| {
        later.span == first.span
            && (later.code == first.code || later.code == Code::Syntax && first.is_error())
    });
    found
}
