//! Turns source into JavaScript that can run, and finds the way back from it.

use std::path::Path;

use super::job::{Failure, FailureKind, Job, Purpose, Runtime};
use crate::{
    analysis::Analysis,
    lower::{Erased, Lowered, Modules, Probe, Probed, for_debugging, for_quickjs},
    model::Options,
    project,
    text::{LineIndex, Span, is_in_word},
};

const NO_JSX: &str = "JSX cannot be evaluated, since no library is there to give it a meaning. \
                      Run `pipe-lsp build` and pass the result to your bundler.";
const NO_DECORATORS: &str = "Decorators run only with `experimentalDecorators` in tsconfig.json. \
                             For the standard kind, pass the result of `pipe-lsp build` to your bundler.";

/// The job's own text, with the probes in it.
pub struct Program {
    pub probed: Probed,
    pub is_module: bool,
}

impl Program {
    pub fn compile(job: &Job) -> Result<Self, Failure> {
        Self::probe(job, &analyse(job.text.clone(), job.options)?)
    }

    pub fn probe(job: &Job, analysis: &Analysis) -> Result<Self, Failure> {
        // The top level is always followed, since stack frames alone may blame the wrong stage.
        let probe = Probe {
            position: job.position,
            arguments: job.arguments.clone(),
            spares_functions: !job.trace,
            is_for_node: job.runtime == Runtime::Node,
        };
        let probed = match job.purpose {
            Purpose::Debug => Ok(Probed::without_hooks(for_debugging(analysis.model()))),
            _ => analysis.probe(&probe),
        };
        let mut probed =
            probed.map_err(|message| refusal(message, Span::empty(job.position.unwrap_or(0))))?;
        probed.reported.retain(|_| job.trace);
        let modules = if probe.is_for_node { Modules::ForNode } else { Modules::Kept };
        let Erased { lowered, is_module } =
            erase(analysis, probed.lowered, job.path.as_deref(), modules)?;
        Ok(Self { probed: Probed { lowered, ..probed }, is_module })
    }
}

/// Lowers an imported file, which is not traced.
pub fn lower(path: &Path, text: &str, options: Options) -> Result<Lowered, Failure> {
    let analysis = analyse(text.to_owned(), options)?;
    Ok(erase(&analysis, for_quickjs(analysis.model()), Some(path), Modules::Kept)?.lowered)
}

/// Removes any types, as the `tsconfig.json` of `path` says.
pub fn erase(
    analysis: &Analysis,
    lowered: Lowered,
    path: Option<&Path>,
    modules: Modules,
) -> Result<Erased, Failure> {
    let erasure = path.map(project::erasure_for).transpose();
    let erasure = erasure.map_err(|problem| refusal(problem, Span::default()))?;
    let erasure = erasure.unwrap_or_default();
    let model = analysis.model();
    if model.options.grammar.has_types()
        && !erasure.has_legacy_decorators
        && let Some(at) = model.tree.root().descendants().find(|it| it.is_token("@"))
    {
        return Err(refusal(NO_DECORATORS.to_owned(), at.span()));
    }
    analysis.erase(lowered, &erasure, modules).map_err(|error| refusal(error.message, error.span))
}

pub fn analyse(text: String, options: Options) -> Result<Analysis, Failure> {
    let analysis = Analysis::new(text, options);
    if let Some(error) = analysis.diagnostics().iter().find(|found| found.is_error()) {
        return Err(refusal(error.message.clone(), error.span));
    }
    match analysis.first_jsx() {
        Some(span) => Err(refusal(NO_JSX.to_owned(), span)),
        None => Ok(analysis),
    }
}

fn refusal(message: String, span: Span) -> Failure {
    Failure { kind: FailureKind::Compile, message, span }
}

/// The word of `text` that an offset in its lowered form comes from, or the invocation that was
/// expanded there.
pub fn origin(text: &str, lowered: &Lowered, offset: usize) -> Span {
    let origin = lowered.map.origin(offset);
    origin.invocation.unwrap_or_else(|| word_at(text, origin.offset))
}

pub fn word_at(text: &str, offset: usize) -> Span {
    let start = text.floor_char_boundary(offset);
    let rest = &text[start..];
    let word = rest.find(|it| !is_in_word(it));
    Span::new(start, start + rest.ceil_char_boundary(word.unwrap_or(rest.len()).max(1)))
}

/// No engine says where an import stands, but its specifier is easy to find.
pub fn specifier_span(text: &str, specifier: &str) -> Span {
    let found = ['\'', '"', '`']
        .into_iter()
        .filter_map(|mark| text.find(&format!("{mark}{specifier}{mark}")));
    found.min().map_or(Span::default(), |start| Span::new(start, start + specifier.len() + 2))
}

/// `path:line:column`, counted from one.
pub fn location(path: &Path, text: &str, offset: usize) -> String {
    let position = LineIndex::new(text).file_position(text, offset);
    format!("{}:{}:{}", path.display(), position.line + 1, position.character + 1)
}
