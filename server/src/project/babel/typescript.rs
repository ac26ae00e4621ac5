//! Makes JavaScript of a configuration in TypeScript, which our grammar does not read.

use oxc_allocator::Allocator;
use oxc_ast::AstKind;
use oxc_parser::Parser;
use oxc_semantic::SemanticBuilder;
use oxc_span::{GetSpan, SourceType, Span};

/// The text with spaces for its types, or `None` if it does not parse.
pub fn without_types(text: &str) -> Option<String> {
    let allocator = Allocator::default();
    let parsed = Parser::new(&allocator, text, SourceType::ts()).parse();
    if parsed.panicked {
        return None;
    }
    let semantic = SemanticBuilder::new().with_build_nodes(true).build(&parsed.program).semantic;
    let mut bytes = text.as_bytes().to_vec();
    for node in semantic.nodes().iter() {
        let whole = node.kind().span();
        let after = |kept: Span| Span::new(kept.end, whole.end);
        let (span, replacement) = match node.kind() {
            AstKind::TSTypeAnnotation(_)
            | AstKind::TSTypeParameterDeclaration(_)
            | AstKind::TSTypeParameterInstantiation(_)
            | AstKind::TSTypeAliasDeclaration(_)
            | AstKind::TSInterfaceDeclaration(_)
            | AstKind::TSEnumDeclaration(_)
            | AstKind::TSGlobalDeclaration(_)
            | AstKind::TSNamespaceDeclaration(_)
            | AstKind::TSExternalModuleDeclaration(_) => (whole, ""),
            AstKind::ImportDeclaration(it) if it.import_kind.is_type() => (whole, ""),
            AstKind::ImportSpecifier(it) if it.import_kind.is_type() => (whole, "_"),
            AstKind::FormalParameter(it) if it.optional => (after(it.pattern.span()), ""),
            AstKind::TSAsExpression(it) => (after(it.expression.span()), ""),
            AstKind::TSSatisfiesExpression(it) => (after(it.expression.span()), ""),
            AstKind::TSNonNullExpression(it) => (after(it.expression.span()), ""),
            AstKind::TSTypeAssertion(it) => {
                (Span::new(whole.start, it.expression.span().start), "")
            }
            AstKind::TSImportEqualsDeclaration(it) => {
                (Span::new(whole.start, it.id.span.start), "var")
            }
            // `export = value`
            AstKind::TSExportAssignment(it) => {
                (Span::new(whole.start, it.expression.span().start), "exports=")
            }
            _ => continue,
        };
        // The `export` of a type goes with it.
        let parent = semantic.nodes().parent_kind(node.id()).span();
        let is_exported = span == whole
            && parent.end == whole.end
            && text.get(parent.start as usize..whole.start as usize)?.trim() == "export";
        let start = if is_exported { parent.start } else { span.start };
        let blank = bytes.get_mut(start as usize..span.end as usize)?;
        blank.fill(b' ');
        blank.get_mut(..replacement.len())?.copy_from_slice(replacement.as_bytes());
    }
    String::from_utf8(bytes).ok()
}
