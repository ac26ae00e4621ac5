//! One source as `tsc` is shown it: typed text, named and importing as the built script does.

use std::{
    io,
    path::{Path, PathBuf},
};

use oxc_allocator::Allocator;
use oxc_ast::ast::Statement;
use oxc_parser::Parser;
use oxc_span::{GetSpan, SourceType};

use super::{messages::Message, mirror::Mirror};
use crate::{
    analysis::Analysis,
    diagnostics::{Code, Diagnostic},
    lower::{self, BUILT_EXTENSIONS, Lowered},
    model::{FileKind, FileType, TopicToken},
    project::specifiers,
    project::{self, Overrides},
    syntax::{Grammar, Kind},
    text::{self, Edit, Encoding, LineIndex, Span},
    typescript::scrub,
};

pub struct Module {
    /// Absolute.
    pub path: PathBuf,
    pub analysis: Analysis,
    lowered: Lowered,
    renamings: Vec<Edit>,
    pub text: String,
}

/// `a.d.ts` for `a.js` or `a.tsx`, `a.d.mts` for `a.mjs`, and so on.
pub fn declaration_path(script: &Path) -> PathBuf {
    script.with_extension(match FileType::of(script).kind {
        FileKind::Module => "d.mts",
        FileKind::Script => "d.cts",
        FileKind::Pipe | FileKind::Either => "d.ts",
    })
}

impl Module {
    pub fn read(path: &Path, overrides: &Overrides) -> Option<Self> {
        let text = path.is_file().then(|| project::read_source(path).ok())??;
        path.extension().is_none_or(|it| it != "json").then_some(())?;
        let analysis = Analysis::new(text, project::sound_options_for(path, overrides).ok()?);
        let lowered = lower::typed(analysis.model(), false).lowered;
        let renamings: Vec<_> = specifiers::relative(&lowered.text)
            .filter_map(|it| renaming(&analysis, &lowered, it))
            .collect();
        let text = text::apply(&lowered.text, &renamings);
        Some(Self { path: path.to_owned(), analysis, lowered, renamings, text })
    }

    pub(super) fn imports(&self) -> impl Iterator<Item = PathBuf> {
        let named = specifiers::imported_files(self.analysis.text(), &self.path);
        named.filter(|it| FileType::recognise(it).is_some())
    }

    pub(super) fn differs_from_source(&self) -> bool {
        self.text != self.analysis.text() || self.shown_path() != self.path
    }

    pub(super) fn shown_path(&self) -> PathBuf {
        self.named_like(&self.path)
    }

    fn named_like(&self, path: &Path) -> PathBuf {
        let options = self.analysis.model().options;
        path.with_extension(match (options.grammar, options.kind) {
            (Grammar::Declarations, _) => return path.to_owned(),
            (Grammar::Tsx, _) => "tsx",
            (Grammar::TypeScript, FileKind::Module) => "mts",
            (Grammar::TypeScript, FileKind::Script) => "cts",
            (Grammar::TypeScript, _) => "ts",
            (Grammar::JavaScript, FileKind::Module) => "mjs",
            (Grammar::JavaScript, FileKind::Script) => "cjs",
            (Grammar::JavaScript, _) if self.path.extension().is_some_and(|it| it == "jsx") => {
                "jsx"
            }
            (Grammar::JavaScript, _) => "js",
        })
    }

    /// Hides the files that TypeScript would take in its place.
    pub(super) fn show_at(&self, path: &Path, mirror: &mut Mirror) -> io::Result<()> {
        let shown = self.named_like(path);
        if self.analysis.model().options.grammar != Grammar::Declarations {
            let declaration = declaration_path(&shown);
            mirror.hide(&shown.with_extension(declaration.extension().unwrap_or_default()));
            mirror.hide(&declaration);
        }
        mirror.write(&shown, &self.text)
    }

    pub(super) fn diagnostic(&self, message: &Message) -> Diagnostic {
        let lines = LineIndex::of_javascript(&self.text);
        let mut offset = lines.offset(&self.text, message.position, Encoding::Utf16);
        for edit in &self.renamings {
            if edit.span.start + edit.text.len() <= offset {
                offset = offset + edit.span.len() - edit.text.len();
            }
        }
        let (model, origin) = (self.analysis.model(), self.lowered.map.origin(offset));
        let rest = model.text().get(origin.offset..).unwrap_or_default();
        let length = rest.find([' ', '\t', '\r', '\n', '(', ':', ';', ',']).unwrap_or(rest.len());
        let topic = model.options.dialect.topic().unwrap_or(TopicToken::Hash).text();
        let span = Span::new(origin.offset, origin.offset + length);
        Diagnostic::new(Code::Type, span, scrub::text(&message.text, topic))
            .reported_at(origin.invocation)
    }

    /// A script declares all that it has, including what only the typed text has.
    pub(super) fn without_generated(&self, declarations: &str) -> String {
        let composites = &self.analysis.model().composites;
        let is_ours =
            |name: &str| scrub::is_generated(name) || composites.iter().any(|it| it.name == name);
        let allocator = Allocator::default();
        let program = Parser::new(&allocator, declarations, SourceType::d_ts()).parse().program;
        let (mut edits, mut previous_end) = (Vec::new(), 0);
        for statement in &program.body {
            let name = match statement {
                Statement::FunctionDeclaration(it) => it.id.as_ref().map(|it| it.name.as_str()),
                Statement::VariableDeclaration(it) => {
                    let first = it.declarations.first();
                    first.and_then(|it| it.id.get_identifier_name()).map(|it| it.as_str())
                }
                _ => None,
            };
            let end = statement.span().end as usize;
            if name.is_some_and(is_ours) {
                edits.push(Edit::delete(Span::new(previous_end, end)));
            }
            previous_end = end;
        }
        text::apply(declarations, &edits)
    }
}

/// Words inside a longer string only look like an import. Those in a comment may be JSDoc's.
fn renaming(analysis: &Analysis, lowered: &Lowered, specifier: Span) -> Option<Edit> {
    let source = lowered.map.copied_from(specifier)?;
    let node = analysis.model().tree.covering(source);
    if node.is(Kind::StringFragment) && node.span().start < source.start {
        return None;
    }
    let written = &lowered.text[specifier.range()];
    let extension = &written[written.rfind('.')?..];
    let (_, built) = BUILT_EXTENSIONS.iter().find(|it| it.0.eq_ignore_ascii_case(extension))?;
    (FileType::of(Path::new(written)).grammar != Grammar::Declarations)
        .then(|| Edit::replace(Span::new(specifier.end - extension.len(), specifier.end), *built))
}
