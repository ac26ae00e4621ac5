//! Writes `Shop.count` for `count` where oxc would not: for a variable that a namespace exports
//! and may change, and for what another block of the same namespace exports.

use oxc_ast::ast::{
    AssignmentTargetPropertyIdentifier, BindingIdentifier, BindingProperty, Declaration,
    ExportDeclaration, IdentifierReference, ObjectProperty, Program, Statement,
    TSNamespaceDeclaration, TSNamespaceDeclarationBody, TSType, TSTypeAnnotation,
    VariableDeclaration,
};
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{Scoping, SemanticBuilder, SymbolId};
use oxc_span::GetSpan;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{edits::Edits, span_of};
use crate::text::Span;

pub fn qualify(program: &Program) -> Result<Edits, (Span, String)> {
    if !program.body.iter().any(|it| namespace_in(it).is_some()) {
        return Ok(Edits::default());
    }
    let scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
    let mut qualifier = Qualifier {
        scoping: &scoping,
        paths: FxHashMap::default(),
        exports: FxHashSet::default(),
        properties: FxHashSet::default(),
        around: Vec::new(),
        shorthand: None,
        edits: Edits::default(),
        refusal: None,
    };
    for (namespace, _) in program.body.iter().filter_map(namespace_in) {
        qualifier.collect(namespace, "");
    }
    qualifier.visit_program(program);
    qualifier.refusal.map_or(Ok(qualifier.edits), Err)
}

/// One that has code, and whether it is exported.
fn namespace_in<'s, 'a>(
    statement: &'s Statement<'a>,
) -> Option<(&'s TSNamespaceDeclaration<'a>, bool)> {
    let (declaration, is_exported) = match statement {
        Statement::ExportDeclaration(export) => (&export.declaration, true),
        _ => (statement.as_declaration()?, false),
    };
    match declaration {
        Declaration::TSNamespaceDeclaration(it) if !it.declare => Some((it, is_exported)),
        _ => None,
    }
}

struct Block {
    name: String,
    symbol: SymbolId,
    path: String,
    body: oxc_span::Span,
}

struct Qualifier<'s> {
    scoping: &'s Scoping,
    /// By the start of its name, a path that the blocks of one namespace share.
    paths: FxHashMap<u32, String>,
    /// Each exported value, after the path of its namespace.
    exports: FxHashSet<(String, String)>,
    /// The exports that have no variable of their own.
    properties: FxHashSet<SymbolId>,
    around: Vec<Block>,
    /// The start of the last property such as that of `{ count }`.
    shorthand: Option<u32>,
    edits: Edits,
    refusal: Option<(Span, String)>,
}

impl Qualifier<'_> {
    fn collect(&mut self, namespace: &TSNamespaceDeclaration, parent: &str) {
        let path = format!("{parent}.{}", namespace.id.name);
        self.paths.insert(namespace.id.span.start, path.clone());
        let block = match &namespace.body {
            TSNamespaceDeclarationBody::TSModuleBlock(block) => block,
            TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => {
                self.export(&path, &inner.id, false);
                return self.collect(inner, &path);
            }
        };
        for statement in &block.body {
            match namespace_in(statement) {
                Some((inner, true)) => self.collect(inner, &path),
                Some((inner, false)) => self.collect(inner, &block.span.start.to_string()),
                None => {}
            }
            let Statement::ExportDeclaration(export) = statement else { continue };
            let is_ambient = export.declaration.declare();
            if let Declaration::VariableDeclaration(variables) = &export.declaration {
                let patterns = variables.declarations.iter().map(|it| &it.id);
                for name in patterns.flat_map(|it| it.get_binding_identifiers()) {
                    self.export(&path, name, is_ambient || !variables.kind.is_const());
                }
            } else if let Some(name) = export.declaration.id() {
                self.export(&path, name, is_ambient);
            }
        }
    }

    fn export(&mut self, path: &str, name: &BindingIdentifier, is_property: bool) {
        let flags = self.scoping.symbol_flags(name.symbol_id());
        if flags.is_value() || flags.is_import() {
            self.exports.insert((path.to_owned(), name.name.to_string()));
            self.properties.extend(is_property.then(|| name.symbol_id()));
        }
    }

    /// The block through whose name `name` must be reached.
    fn owner(&self, name: &str, symbol: Option<SymbolId>) -> Option<&Block> {
        for block in self.around.iter().rev() {
            let is_inside =
                |it: &SymbolId| block.body.contains_inclusive(self.scoping.symbol_span(*it));
            if let Some(symbol) = symbol.filter(is_inside) {
                return self.properties.contains(&symbol).then_some(block);
            }
            if self.exports.contains(&(block.path.clone(), name.to_owned())) {
                return Some(block);
            }
        }
        None
    }

    fn qualify(
        &mut self,
        name: &str,
        span: oxc_span::Span,
        symbol: Option<SymbolId>,
        scope: oxc_semantic::ScopeId,
    ) {
        let Some(block) = self.owner(name, symbol) else { return };
        let namespace = block.name.clone();
        if self.scoping.find_binding(scope, namespace.as_str().into()) != Some(block.symbol) {
            let message = format!(
                "`{name}` stands for `{namespace}.{name}`, but another `{namespace}` hides the \
                 namespace here. Rename one of them."
            );
            self.refusal.get_or_insert((span_of(span), message));
        }
        let key =
            if self.shorthand == Some(span.start) { format!("{name}: ") } else { String::new() };
        self.edits.insert(span.start as usize, format!("{key}{namespace}."));
    }

    /// `export let a: A = 1, b;` becomes `void (Shop.a = 1, Shop.b);`.
    fn assign(&mut self, start: u32, variables: &VariableDeclaration) {
        let (Some(first), Some(last)) =
            (variables.declarations.first(), variables.declarations.last())
        else {
            return;
        };
        self.edits.replace(start, first.span.start, "void (");
        for declarator in &variables.declarations {
            if let Some(annotation) = &declarator.type_annotation {
                let start = declarator.id.span().end.min(annotation.span.start);
                self.edits.replace(start, annotation.span.end, "");
            }
        }
        let ending = if last.span.end == variables.span.end { ");" } else { ")" };
        self.edits.insert(last.span.end as usize, ending);
    }
}

impl<'a> Visit<'a> for Qualifier<'_> {
    fn visit_ts_namespace_declaration(&mut self, it: &TSNamespaceDeclaration<'a>) {
        let Some(path) = self.paths.get(&it.id.span.start).cloned() else { return };
        let (name, symbol) = (it.id.name.to_string(), it.id.symbol_id());
        self.around.push(Block { name, symbol, path, body: it.body.span() });
        self.visit_ts_namespace_declaration_body(&it.body);
        self.around.pop();
    }

    fn visit_export_declaration(&mut self, it: &ExportDeclaration<'a>) {
        if it.declaration.declare() {
            return;
        }
        if let Declaration::VariableDeclaration(variables) = &it.declaration
            && !self.around.is_empty()
            && !variables.kind.is_const()
        {
            self.assign(it.span.start, variables);
        }
        walk::walk_export_declaration(self, it);
    }

    fn visit_binding_identifier(&mut self, it: &BindingIdentifier<'a>) {
        if let Some(symbol) = it.symbol_id.get().filter(|it| self.properties.contains(it)) {
            self.qualify(&it.name, it.span, Some(symbol), self.scoping.symbol_scope_id(symbol));
        }
    }

    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        let reference = self.scoping.get_reference(it.reference_id());
        if reference.is_value() {
            self.qualify(&it.name, it.span, reference.symbol_id(), reference.scope_id());
        }
    }

    fn visit_object_property(&mut self, it: &ObjectProperty<'a>) {
        self.shorthand = it.shorthand.then_some(it.span.start);
        walk::walk_object_property(self, it);
    }

    fn visit_binding_property(&mut self, it: &BindingProperty<'a>) {
        self.shorthand = it.shorthand.then_some(it.span.start);
        walk::walk_binding_property(self, it);
    }

    fn visit_assignment_target_property_identifier(
        &mut self,
        it: &AssignmentTargetPropertyIdentifier<'a>,
    ) {
        self.shorthand = Some(it.span.start);
        walk::walk_assignment_target_property_identifier(self, it);
    }

    fn visit_ts_type(&mut self, _: &TSType<'a>) {}

    fn visit_ts_type_annotation(&mut self, _: &TSTypeAnnotation<'a>) {}
}
