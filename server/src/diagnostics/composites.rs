//! Mistakes in the declaration of a composite, and uses of one that are no invocation. Those that
//! depend on the arguments are found while expanding.

use std::collections::HashSet;

use super::{Code, Diagnostic, Report, quoted};
use crate::{
    model::{BindingKind, Callee, Composite, Dialect, Meaning, Model, ParameterKind},
    syntax::{Field, Kind, Node},
};

pub(super) fn check(report: &mut Report) {
    let model = report.model;
    if model.composites.is_empty() || model.options.dialect != Dialect::Pipe {
        return;
    }
    for composite in &model.composites {
        placement(report, model.node(composite.node));
        signature(report, composite);
        body(report, composite);
    }
    for (node, meaning) in model.meanings() {
        name_use(report, node, meaning);
    }
    cycles(report);
}

fn placement(report: &mut Report, declaration: Node) {
    let name = declaration.child(Field::Name).unwrap_or(declaration);
    match declaration.parent_kind() {
        Kind::Program => {}
        Kind::Export => report.error(Code::CompositeNotAValue, name, not_a_value(name)),
        _ => report.error(
            Code::Syntax,
            name,
            "A composite stands at the top level of a file. Move it there.",
        ),
    }
}

fn signature(report: &mut Report, composite: &Composite) {
    let mut names = HashSet::new();
    for parameter in &composite.parameters {
        let node = report.model.node(parameter.node);
        if let Some(name) = node.child(Field::Name).filter(|_| !names.insert(&parameter.name)) {
            report.error(
                Code::Syntax,
                name,
                format!("Two parameters are named {}. Rename one.", quoted(name.text())),
            );
        }
        if let Some(kind) =
            node.child(Field::Kind).filter(|it| ParameterKind::named(it.text()).is_none())
        {
            let message = format!(
                "{} is no kind of parameter. Write `expression`, `type`, `function`, `attribute` or `operator`.",
                quoted(kind.text())
            );
            report.error(Code::Syntax, kind, message);
        } else if let Some(declared) =
            node.child(Field::Type).filter(|_| parameter.kind != ParameterKind::Expression)
        {
            report.error(
                Code::Syntax,
                declared,
                "Only an `expression` parameter has a type. Remove it.",
            );
        }
    }
}

fn body(report: &mut Report, composite: &Composite) {
    let model = report.model;
    let declaration = model.node(composite.node);
    let Some(block) = declaration.child(Field::Body) else { return };
    let statements = || block.operands().filter(|it| !it.is(Kind::Empty));
    let mut rest =
        statements().skip_while(|it| it.is(Kind::Lexical) && it.token("const").is_some());
    let stray = match rest.next() {
        Some(first) if first.is(Kind::Return) && composite.result.is_some() => rest.next(),
        Some(first) => Some(first),
        None => declaration.child(Field::Name),
    };
    if let Some(stray) = stray {
        let message =
            "The body of a composite is `const` declarations and then one `return` with a value.";
        return report.error(Code::Syntax, stray, message);
    }
    for node in block.descendants_where(|it| it == block || !it.rebinds_this()) {
        if (node.is_variable() && node.text() == "arguments")
            || (node.is(Kind::MetaProperty) && node.token("new").is_some())
        {
            report.error(
                Code::Syntax,
                node,
                format!("A composite is no function, and has no `{}`.", node.text()),
            );
        }
    }
    // The constants become temporaries, so nothing would refuse the assignment at run time.
    for name in block.descendants().filter(|it| it.is_variable() && it.is_written()) {
        let binding = model.scopes().resolve(name).filter(|it| it.declaration != name.id());
        let is_redeclared = name.field() == Field::Name;
        if !is_redeclared
            && binding.is_some_and(|it| it.kind == BindingKind::Const && it.scope == block.id())
        {
            report.error(
                Code::Syntax,
                name,
                format!("{} is a constant and cannot be assigned.", quoted(name.text())),
            );
        }
    }
}

fn name_use(report: &mut Report, name: Node, meaning: Meaning) {
    let model = report.model;
    let kind = match meaning {
        Meaning::Composite { .. } => ParameterKind::Operator,
        Meaning::Parameter { composite, index } => {
            model.composites[composite].parameters[index].kind
        }
        _ => return,
    };
    if is_passed_on(model, name, kind) {
        return;
    }
    let call = name.parent().filter(|_| name.field() == Field::Callee).unwrap_or(name);
    if kind == ParameterKind::Operator && model.invocation(call).is_none() {
        report.error(Code::CompositeNotAValue, name, not_a_value(name));
    } else if kind == ParameterKind::Attribute && !name.is(Kind::PropertyName) {
        let name_text = name.text();
        let message = format!(
            "The attribute {} is a property name, not a value. Write {}.",
            quoted(name_text),
            quoted(&format!("object.{name_text}"))
        );
        report.error(Code::CompositeArgument, name, message);
    }
}

/// Whether `name` is an argument or a default for a parameter that may be of this kind.
fn is_passed_on(model: &Model, name: Node, kind: ParameterKind) -> bool {
    let Some(parent) = name.parent() else { return false };
    if parent.is(Kind::CompositeParameter) {
        return parent.child(Field::Kind).is_some_and(|it| it.text() == kind.name());
    }
    let call = parent.parent().filter(|_| parent.is(Kind::Arguments));
    let Some(invocation) = call.and_then(|it| model.invocation(it)) else { return false };
    let Callee::Composite(index) = invocation.callee else { return true };
    let after = parent.operands().rev().take_while(|&it| it != name).count();
    let parameter = model.composites[index].parameters.get(invocation.arguments.len() - 1 - after);
    // Any other mismatch is the expansion's to report.
    parameter.is_none_or(|it| it.kind != ParameterKind::Expression)
}

fn not_a_value(name: Node) -> String {
    format!(
        "The composite {} is gone at run time, so it cannot be passed, stored or exported. Wrap it \
         in a function: {}.",
        quoted(name.text()),
        quoted(&format!("x => {}(x)", name.text()))
    )
}

fn cycles(report: &mut Report) {
    let model = report.model;
    for &(invocation, target) in &model.cycles {
        let (node, composite) = (model.node(invocation), &model.composites[target]);
        let message = format!(
            "This makes the composite {} expand into itself without end. Use a function or a `def` \
             for recursion.",
            quoted(&composite.name)
        );
        let declared = model.node(composite.node).child(Field::Name).unwrap_or(node).span();
        let diagnostic = Diagnostic::new(Code::CompositeRecursive, node.span(), message);
        report.add(node, diagnostic.with_related(declared, "the composite is declared here"));
    }
}
