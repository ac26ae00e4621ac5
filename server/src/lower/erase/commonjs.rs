//! `import` and `export` as CommonJS, which is what they mean in a `.cts` file. Bindings stay
//! live, and exports have the forms in which Node finds their names.

use std::fmt::Write as _;

use oxc_ast::ast::{
    CallExpression, Declaration, ExportDefaultDeclaration, ExportDefaultDeclarationKind,
    IdentifierReference, ImportDeclaration, ImportDeclarationSpecifier, ModuleExportName,
    ObjectProperty, Program, Statement, StringLiteral, TaggedTemplateExpression,
};
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{Scoping, SemanticBuilder, SymbolId};
use oxc_span::GetSpan;
use rustc_hash::FxHashMap;

use super::edits::Edits;

const MARK: &str = "Object.defineProperty(exports, \"__esModule\", { value: true });\n";
const IMPORT_STAR: &str = "function __importStar(from) {
  if (from?.__esModule) return from;
  const all = { default: from };
  for (const key of Object.getOwnPropertyNames(Object(from)))
    if (key !== \"default\") Object.defineProperty(all, key, { enumerable: true, get: () => from[key] });
  return all;
}
";
const EXPORT_STAR: &str = "function __exportStar(from, to) {
  for (const key of Object.keys(from))
    if (key !== \"default\" && !Object.hasOwn(to, key))
      Object.defineProperty(to, key, { enumerable: true, get: () => from[key] });
}
";

/// `program` is printed JavaScript, whose code begins at `start`.
pub fn convert(program: &Program, start: usize, edits: &mut Edits) {
    let scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
    let mut converter = Converter {
        text: program.source_text,
        scoping: &scoping,
        edits,
        imported: FxHashMap::default(),
        exports: Vec::new(),
        names: 0,
        imports_star: false,
        exports_star: false,
        shorthand: None,
        callee: None,
    };
    for statement in &program.body {
        if let Statement::ImportDeclaration(import) = statement {
            converter.import(import);
        }
    }
    program.body.iter().for_each(|it| converter.statement(it));

    let Converter { exports, imports_star, exports_star, .. } = converter;
    let mut prologue = String::from(if exports.is_empty() && !exports_star { "" } else { MARK });
    for (name, value) in exports {
        let getter = format!("{{ enumerable: true, get: function () {{ return {value}; }} }}");
        let _ = writeln!(prologue, "Object.defineProperty(exports, {}, {getter});", quoted(&name));
    }
    prologue.extend(imports_star.then_some(IMPORT_STAR));
    prologue.extend(exports_star.then_some(EXPORT_STAR));
    edits.insert(start, prologue);
}

struct Converter<'s> {
    text: &'s str,
    scoping: &'s Scoping,
    edits: &'s mut Edits,
    /// The member that each imported name stands for.
    imported: FxHashMap<SymbolId, String>,
    /// Each name, and the expression for its value.
    exports: Vec<(String, String)>,
    names: usize,
    imports_star: bool,
    exports_star: bool,
    /// The start of the last property such as that of `{ name }`.
    shorthand: Option<u32>,
    callee: Option<oxc_span::Span>,
}

impl Converter<'_> {
    fn fresh_name(&mut self, stem: &str) -> String {
        loop {
            self.names += 1;
            let name = format!("_{stem}{}", self.names);
            if !self.text.contains(&name) {
                return name;
            }
        }
    }

    /// Puts a `require` in place of a statement, and returns the variable that holds the module.
    fn require(&mut self, span: oxc_span::Span, from: &StringLiteral, has_default: bool) -> String {
        let name = self.fresh_name("module");
        let mut call = format!("require({})", from.span.source_text(self.text));
        if has_default {
            self.imports_star = true;
            call = format!("__importStar({call})");
        }
        self.edits.replace(span.start, span.end, format!("const {name} = {call};"));
        name
    }

    fn import(&mut self, import: &ImportDeclaration) {
        let names: Vec<_> = (import.specifiers.iter().flatten())
            .map(|it| {
                let name = match it {
                    ImportDeclarationSpecifier::ImportSpecifier(it) => Some(name_of(&it.imported)),
                    ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => Some("default".into()),
                    ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => None,
                };
                (it.local().symbol_id(), name)
            })
            .collect();
        let has_default =
            names.iter().any(|(_, name)| name.as_ref().is_none_or(|it| it == "default"));
        let module = self.require(import.span, &import.source, has_default);
        for (symbol, name) in names {
            self.imported.insert(symbol, name.map_or(module.clone(), |it| member(&module, &it)));
        }
    }

    fn statement(&mut self, statement: &Statement) {
        let span = statement.span();
        match statement {
            Statement::ImportDeclaration(_) => {}
            Statement::ExportDeclaration(export) => {
                let names = match &export.declaration {
                    Declaration::VariableDeclaration(variables) => (variables.declarations.iter())
                        .flat_map(|it| it.id.get_binding_identifiers())
                        .collect(),
                    other => Vec::from_iter(other.id()),
                };
                self.exports
                    .extend(names.iter().map(|it| (it.name.to_string(), it.name.to_string())));
                self.edits.replace(span.start, export.declaration.span().start, "");
                self.visit_declaration(&export.declaration);
            }
            Statement::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    let imported = match &specifier.local {
                        ModuleExportName::IdentifierReference(it) => self.member_for(it),
                        _ => None,
                    };
                    let value = imported.unwrap_or_else(|| name_of(&specifier.local));
                    self.exports.push((name_of(&specifier.exported), value));
                }
                self.edits.replace(span.start, span.end, "");
            }
            Statement::ExportFromDeclaration(export) => {
                let has_default = export.specifiers.iter().any(|it| it.local.name() == "default");
                let module = self.require(span, &export.source, has_default);
                for it in &export.specifiers {
                    self.exports
                        .push((name_of(&it.exported), member(&module, &name_of(&it.local))));
                }
            }
            Statement::ExportAllDeclaration(export) => match &export.exported {
                Some(name) => {
                    let module = self.require(span, &export.source, true);
                    self.exports.push((name_of(name), module));
                }
                None => {
                    self.exports_star = true;
                    let from = export.source.span.source_text(self.text);
                    let call = format!("__exportStar(require({from}), exports);");
                    self.edits.replace(span.start, span.end, call);
                }
            },
            Statement::ExportDefaultDeclaration(export) => self.export_default(export),
            _ => self.visit_statement(statement),
        }
    }

    fn export_default(&mut self, export: &ExportDefaultDeclaration) {
        let declared = match &export.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(it) => it.id.as_ref(),
            ExportDefaultDeclarationKind::ClassDeclaration(it) => it.id.as_ref(),
            _ => None,
        };
        let (start, value) = (export.span.start, export.declaration.span());
        let name = declared.map_or_else(|| self.fresh_name("default"), |it| it.name.to_string());
        if declared.is_some() {
            self.edits.replace(start, value.start, "");
        } else {
            self.edits.replace(start, value.start, format!("const {name} = "));
            self.edits
                .insert(value.end as usize, if value.end == export.span.end { ";" } else { "" });
        }
        self.exports.push(("default".to_owned(), name));
        self.visit_export_default_declaration_kind(&export.declaration);
    }

    fn member_for(&self, name: &IdentifierReference) -> Option<String> {
        let symbol = self.scoping.get_reference(name.reference_id.get()?).symbol_id()?;
        self.imported.get(&symbol).cloned()
    }
}

impl<'a> Visit<'a> for Converter<'_> {
    fn visit_identifier_reference(&mut self, it: &IdentifierReference<'a>) {
        let Some(member) = self.member_for(it) else { return };
        let text = if self.shorthand == Some(it.span.start) {
            format!("{}: {member}", it.name)
        } else if self.callee == Some(it.span) {
            // An imported function gets no `this`.
            format!("(0, {member})")
        } else {
            member
        };
        self.edits.rename(it, text);
    }

    fn visit_object_property(&mut self, it: &ObjectProperty<'a>) {
        self.shorthand = it.shorthand.then_some(it.span.start);
        walk::walk_object_property(self, it);
    }

    fn visit_call_expression(&mut self, it: &CallExpression<'a>) {
        self.callee = Some(it.callee.span());
        walk::walk_call_expression(self, it);
    }

    fn visit_tagged_template_expression(&mut self, it: &TaggedTemplateExpression<'a>) {
        self.callee = Some(it.tag.span());
        walk::walk_tagged_template_expression(self, it);
    }
}

fn name_of(name: &ModuleExportName) -> String {
    name.name().to_string()
}

fn member(module: &str, name: &str) -> String {
    let is_word = name.starts_with(|it: char| !it.is_ascii_digit())
        && name.chars().all(|it| it.is_ascii_alphanumeric() || matches!(it, '_' | '$'));
    if is_word { format!("{module}.{name}") } else { format!("{module}[{}]", quoted(name)) }
}

fn quoted(name: &str) -> String {
    serde_json::Value::from(name).to_string()
}
