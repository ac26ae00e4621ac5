//! A whole file: one module, or a component with a module in each `<script>`.

use std::sync::Arc;

use super::Analysis;
use crate::{
    diagnostics::{Code, Diagnostic},
    lower::{self, Form, Lowered},
    markup::Framework,
    model::{FileKind, FileType, Host, Options},
    text::{Edit, LineIndex, Span},
};

/// A component's text, and where its scripts are. Nothing is parsed yet.
#[derive(Debug)]
pub struct Component {
    pub text: String,
    pub lines: LineIndex,
    pub scripts: Vec<Script>,
    stray_pipes: Vec<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct Script {
    pub span: Span,
    pub file_type: FileType,
    pub host: Host,
}

impl Script {
    /// `file` has the dialect.
    pub fn options(&self, file: Options) -> Options {
        let FileType { kind, grammar } = self.file_type;
        Options { kind, grammar, host: Some(self.host), ..file }
    }
}

impl Component {
    pub fn new(text: String, framework: Framework) -> Self {
        let (outline, lines) = (framework.outline(&text), LineIndex::new(&text));
        let underscores = lower::unused_underscores(&text);
        let script = |(span, grammar): (Span, _)| Script {
            span,
            file_type: FileType { kind: FileKind::Module, grammar },
            host: Host {
                framework,
                is_in_component: true,
                lines_above: lines.line_of(span.start),
                underscores,
            },
        };
        let scripts = outline.scripts.into_iter().map(script).collect();
        Self { text, lines, scripts, stray_pipes: outline.stray_pipes }
    }

    /// Those of the markup, with `of_scripts`, which has one list for each script. In source order.
    pub fn diagnostics<'a>(
        &self,
        of_scripts: impl Iterator<Item = &'a [Diagnostic]>,
    ) -> Vec<Diagnostic> {
        let message = "Pipelines work only in a component's own `<script>`, in JavaScript or \
                       TypeScript. Move this one there.";
        let stray = |&span| Diagnostic::new(Code::UnsupportedSyntax, span, message);
        let mut found: Vec<_> = self.stray_pipes.iter().map(stray).collect();
        for (script, diagnostics) in self.scripts.iter().zip(of_scripts) {
            let in_file = |span: Span| Some(span.shifted(script.span.start));
            found.extend(diagnostics.iter().filter_map(|it| it.moved(in_file)));
        }
        found.sort_by_key(|it| it.span);
        found
    }

    /// `analyses` has one for each script.
    pub fn lower<'a>(&self, analyses: impl Iterator<Item = &'a Analysis>, form: Form) -> Lowered {
        let spans = self.scripts.iter().map(|it| it.span);
        Lowered::spliced(&self.text, spans.zip(analyses.map(|it| it.lower(form))))
    }
}

/// Every span that it takes or gives is one of the whole file.
pub enum SourceFile {
    Plain(Arc<Analysis>),
    Component(Component, Vec<Analysis>),
}

impl SourceFile {
    pub fn new(text: String, options: Options, framework: Option<Framework>) -> Self {
        let Some(framework) = framework else {
            return Self::Plain(Analysis::new(text, options).into());
        };
        let component = Component::new(text, framework);
        let analyse = |script: &Script| {
            Analysis::new(component.text[script.span.range()].to_owned(), script.options(options))
        };
        let analyses = component.scripts.iter().map(analyse).collect();
        Self::Component(component, analyses)
    }

    pub fn text(&self) -> &str {
        match self {
            Self::Plain(analysis) => analysis.text(),
            Self::Component(component, _) => &component.text,
        }
    }

    pub fn lines(&self) -> &LineIndex {
        match self {
            Self::Plain(analysis) => analysis.lines(),
            Self::Component(component, _) => &component.lines,
        }
    }

    /// In source order.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        match self {
            Self::Plain(analysis) => analysis.diagnostics().to_vec(),
            Self::Component(component, analyses) => {
                component.diagnostics(analyses.iter().map(Analysis::diagnostics))
            }
        }
    }

    /// Each module, with the offset at which it begins.
    pub fn modules(&self) -> Vec<(usize, &Analysis)> {
        match self {
            Self::Plain(analysis) => vec![(0, analysis)],
            Self::Component(component, analyses) => {
                component.scripts.iter().map(|it| it.span.start).zip(analyses).collect()
            }
        }
    }

    pub fn has_pipelines(&self) -> bool {
        self.modules().iter().any(|(_, it)| !it.model().pipelines.is_empty())
    }

    pub fn is_module(&self) -> bool {
        self.modules().iter().all(|(_, it)| it.is_module())
    }

    /// The edits that `edit` has for each module, or the first mistake that stops it.
    pub fn edits(
        &self,
        edit: impl Fn(&Analysis) -> Result<Vec<Edit>, &Diagnostic>,
    ) -> Result<Vec<Edit>, Box<Diagnostic>> {
        let mut all = Vec::new();
        for (start, analysis) in self.modules() {
            let in_file =
                |it: &Diagnostic| it.moved(|span| Some(span.shifted(start))).unwrap_or(it.clone());
            let edits = edit(analysis).map_err(|it| Box::new(in_file(it)))?;
            all.extend(edits.into_iter().map(|it| Edit::replace(it.span.shifted(start), it.text)));
        }
        Ok(all)
    }

    pub fn lower(&self, form: Form) -> Lowered {
        match self {
            Self::Plain(analysis) => analysis.lower(form),
            Self::Component(component, analyses) => component.lower(analyses.iter(), form),
        }
    }
}
