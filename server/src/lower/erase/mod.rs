//! Turns lowered TypeScript into JavaScript, through oxc. No other syntax is lowered, and JSX stays.

mod commonjs;
mod edits;
mod namespaces;

use std::path::{Path, PathBuf};

use oxc_allocator::Allocator;
use oxc_ast::ast::{Program, Statement, TSModuleReference};
use oxc_codegen::{Codegen, CodegenOptions, IndentChar};
use oxc_diagnostics::OxcDiagnostic;
use oxc_parser::Parser;
use oxc_semantic::SemanticBuilder;
use oxc_span::SourceType;
use oxc_transformer::{HelperLoaderMode, JsxOptions, TransformOptions, Transformer};

use self::edits::Edits;
use super::Lowered;
use crate::{
    diagnostics::{Code, Diagnostic},
    model::{FileKind, Options},
    syntax::Grammar,
    text::{Position, Span},
};

/// What oxc's code for `experimentalDecorators` calls.
const DECORATOR_HELPERS: &str = "const babelHelpers = {
  decorate(decorators, target, key, descriptor) {
    const isClass = key === undefined;
    if (descriptor === null) descriptor = Object.getOwnPropertyDescriptor(target, key);
    const apply = (value, decorator) =>
      (decorator && (isClass ? decorator(value) : decorator(target, key, value))) || value;
    const result = decorators.reduceRight(apply, isClass ? target : descriptor);
    if (!isClass && result) Object.defineProperty(target, key, result);
    return result;
  },
  decorateParam: (index, decorator) => (target, key) => void decorator(target, key, index),
  decorateMetadata: (key, value) => Reflect.metadata?.(key, value),
};
";
const OWN_REQUIRE: &str = "import { createRequire as __createRequire } from \"node:module\";\n\
                           const require = __createRequire(import.meta.url);\n";

/// The project's settings that change what a program means.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Erasure {
    /// An import goes only if it is marked `type`.
    pub keeps_imports: bool,
    /// A class field is an assignment in the constructor.
    pub assigns_fields: bool,
    pub has_legacy_decorators: bool,
    pub has_decorator_metadata: bool,
    pub ignores_null: bool,
    /// A script is in strict mode too.
    pub is_strict: bool,
    /// The package has `"type": "module"`.
    pub is_in_module_package: bool,
    /// JSX uses the imports of these names.
    pub jsx_factory: Option<String>,
    pub jsx_fragment: Option<String>,
}

/// What becomes of `import` and `export` in a file that TypeScript takes for CommonJS.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Modules {
    /// For a host that reads any file as a module.
    Kept,
    ForNode,
}

pub struct Erased {
    pub lowered: Lowered,
    pub is_module: bool,
}

/// JavaScript comes back as it is.
pub fn erase(
    source: Erased,
    options: Options,
    erasure: &Erasure,
    modules: Modules,
) -> Result<Erased, Box<Diagnostic>> {
    if !options.grammar.has_types() {
        return Ok(source);
    }
    let Erased { mut lowered, is_module } = source;
    let javascript = if is_module { SourceType::mjs() } else { SourceType::cjs() };
    let javascript = javascript.with_jsx(options.grammar.has_jsx());
    let typescript = (javascript.with_typescript(true))
        .with_typescript_definition(options.grammar == Grammar::Declarations);

    let allocator = Allocator::default();
    let mut program = parse(&allocator, &lowered, typescript)?;
    let qualified = namespaces::qualify(&program)
        .map_err(|(span, message)| refusal(&lowered, span, message))?;
    if !qualified.is_empty() {
        lowered = qualified.apply(&lowered);
        program = parse(&allocator, &lowered, typescript)?;
    }
    let written = Written::in_program(&program);
    remove_types(&allocator, &mut program, erasure)
        .map_err(|error| refusal_by_oxc(&lowered, &error))?;

    let only_requires = written.requires && !program.body.iter().any(is_import_or_export);
    let is_commonjs = options.kind == FileKind::Script
        || options.kind == FileKind::Either
            && (written.assigns_exports || only_requires && !erasure.is_in_module_package);
    if is_commonjs {
        // oxc marks a module that has lost all its imports and exports.
        program.body.retain(|it| !it.is_module_declaration() || is_import_or_export(it));
    }
    let has_module_syntax = program.body.iter().any(Statement::is_module_declaration);
    let converts = is_commonjs && has_module_syntax && modules == Modules::ForNode;
    let is_module =
        has_module_syntax && !converts || (is_module || written.requires) && !is_commonjs;

    let mut lowered = print(&program, &lowered);
    let mut prologue = String::new();
    let is_strict = erasure.is_strict || written.is_module;
    if !is_module && is_strict && !program.has_use_strict_directive() {
        prologue.push_str("\"use strict\";\n");
    }
    if is_module && written.requires && modules == Modules::ForNode {
        prologue.push_str(OWN_REQUIRE);
    }
    if erasure.has_legacy_decorators && lowered.text.contains("babelHelpers.decorate") {
        prologue.push_str(DECORATOR_HELPERS);
    }
    if converts || !prologue.is_empty() {
        let program = parse(&allocator, &lowered, javascript)?;
        let mut edits = Edits::default();
        let start = start_of_code(&program);
        edits.insert(start, prologue);
        if converts {
            commonjs::convert(&program, start, &mut edits);
        }
        lowered = edits.apply(&lowered);
    }
    Ok(Erased { lowered, is_module })
}

/// What the file says of modules, before any of it is removed.
struct Written {
    is_module: bool,
    /// `import a = require("a")`
    requires: bool,
    /// `export = a`
    assigns_exports: bool,
}

impl Written {
    fn in_program(program: &Program) -> Self {
        let requires = program.body.iter().any(|it| {
            matches!(it, Statement::TSImportEqualsDeclaration(it) if it.import_kind.is_value()
                && matches!(it.module_reference, TSModuleReference::ExternalModuleReference(_)))
        });
        Self {
            is_module: requires || program.body.iter().any(Statement::is_module_declaration),
            requires,
            assigns_exports: (program.body.iter())
                .any(|it| matches!(it, Statement::TSExportAssignment(_))),
        }
    }
}

/// But for `export {}`.
fn is_import_or_export(statement: &Statement) -> bool {
    statement.is_module_declaration()
        && !matches!(statement, Statement::ExportNamedDeclaration(it) if it.specifiers.is_empty())
}

fn parse<'a>(
    allocator: &'a Allocator,
    lowered: &Lowered,
    source_type: SourceType,
) -> Result<Program<'a>, Box<Diagnostic>> {
    let parsed = Parser::new(allocator, allocator.alloc_str(&lowered.text), source_type).parse();
    // The analysis has judged the user's code, and a probe may stand where TypeScript allows none.
    match parsed.diagnostics.into_vec().last().filter(|_| parsed.panicked) {
        Some(error) => Err(refusal_by_oxc(lowered, error)),
        None => Ok(parsed.program),
    }
}

fn remove_types<'a>(
    allocator: &'a Allocator,
    program: &mut Program<'a>,
    erasure: &Erasure,
) -> Result<(), OxcDiagnostic> {
    let mut options = TransformOptions { jsx: JsxOptions::disable(), ..Default::default() };
    options.typescript.only_remove_type_imports = erasure.keeps_imports;
    options.typescript.remove_class_fields_without_initializer = erasure.assigns_fields;
    options.assumptions.set_public_class_fields = erasure.assigns_fields;
    options.decorator.legacy = erasure.has_legacy_decorators;
    options.decorator.emit_decorator_metadata = erasure.has_decorator_metadata;
    options.decorator.strict_null_checks = !erasure.ignores_null;
    options.helper_loader.mode = HelperLoaderMode::External;
    if let Some(name) = &erasure.jsx_factory {
        options.typescript.jsx_pragma = name.clone().into();
    }
    if let Some(name) = &erasure.jsx_fragment {
        options.typescript.jsx_pragma_frag = name.clone().into();
    }
    let semantic = SemanticBuilder::new().with_enum_eval(true).build(program).semantic;
    let scoping = semantic.into_scoping();
    let transformer = Transformer::new(allocator, Path::new(""), &options);
    let errors = transformer.build_with_scoping(scoping, program).diagnostics.into_vec();
    // Its warnings are about JSX pragmas, which are for whoever compiles the JSX.
    errors.into_iter().find(|it| !it.labels.is_empty()).map_or(Ok(()), Err)
}

fn print(program: &Program, lowered: &Lowered) -> Lowered {
    let options = CodegenOptions {
        source_map_path: Some(PathBuf::new()),
        indent_char: IndentChar::Space,
        indent_width: 2,
        ..CodegenOptions::default()
    };
    let printed = Codegen::new().with_options(options).build(program);
    let at = |line, column| Position { line: line as usize, character: column as usize };
    let tokens = printed.map.iter().flat_map(|map| map.get_tokens());
    let (to, from): (Vec<_>, Vec<_>) = tokens
        .map(|it| {
            (at(it.get_dst_line(), it.get_dst_col()), at(it.get_src_line(), it.get_src_col()))
        })
        .unzip();
    lowered.reprinted(printed.code, &to, &from)
}

/// The start of the line after `#!` and the directives, in printed code.
fn start_of_code(program: &Program) -> usize {
    let last = program.directives.last().map(|it| it.span);
    let last = last.or(program.hashbang.as_ref().map(|it| it.span));
    last.map_or(0, |it| (it.end as usize + 1).min(program.source_text.len()))
}

fn span_of(span: oxc_span::Span) -> Span {
    Span::new(span.start as usize, span.end as usize)
}

fn refusal_by_oxc(lowered: &Lowered, error: &OxcDiagnostic) -> Box<Diagnostic> {
    let span = error.labels.iter().next().map(|it| span_of(it.span())).unwrap_or_default();
    refusal(lowered, span, format!("The types cannot be removed here: {}", error.message))
}

fn refusal(lowered: &Lowered, span: Span, message: String) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Code::Syntax, lowered.map.source_span(span), message))
}

#[cfg(test)]
mod tests;
