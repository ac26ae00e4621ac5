//! Makes each name in a composite's body mean what it means where it is written.
//!
//! The user's own code is never renamed. A body's variable is, where it could capture a name from
//! an argument; and a top-level name that the invocation shadows is reached through a function.

use std::{
    collections::{BTreeMap, HashSet},
    rc::Rc,
};

use super::{
    Form,
    emitter::{Emitter, Shape},
    frame::Value,
    temporaries::Place,
    writer::Mark,
};
use crate::{
    model::{Argument, Binding, BindingKind, Composite, Model},
    syntax::{Field, Kind, Node, Precedence},
    text::Span,
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Access {
    Read,
    Typeof,
    Write,
}

/// The top-level functions through which a body reaches a shadowed name.
#[derive(Default)]
pub struct Accessors {
    functions: BTreeMap<(String, Access), String>,
    place: Option<(Mark, Span)>,
    free_names: Option<Rc<HashSet<String>>>,
}

impl Accessors {
    pub fn offer_place(&mut self, mark: Mark, source: Span) {
        self.place.get_or_insert((mark, source));
    }
}

impl<'m> Emitter<'m> {
    pub fn hygienic_name(&mut self, name: Node<'m>) -> Shape {
        let replacement = self.call().filter(|_| name.is_variable()).and_then(|call| {
            let composite = self.model.node(self.model.composites[call.composite].node);
            match self.model.scopes().resolve(name) {
                Some(binding) if is_declared_in(self.model, binding, composite) => {
                    self.local(name, binding)
                }
                _ => self.accessor(name, self.model.node(call.site)),
            }
        });
        if replacement.is_some() {
            self.key_of_shorthand(name);
        }
        match replacement {
            Some(Value::Temporary(temporary)) => self.write_temporary(name, temporary),
            Some(Value::Text(text)) if text.contains('(') => {
                self.text(name, &text, Precedence::Call)
            }
            Some(Value::Text(text)) => self.text(name, &text, Precedence::Member),
            _ => {
                self.copy(name.span());
                None
            }
        }
    }

    fn local(&mut self, name: Node, binding: Binding) -> Option<Value> {
        if let Some(known) = self.current().locals.get(&binding.declaration) {
            return Some(known.clone());
        }
        if !self.argument_names().contains(name.name().as_ref()) {
            return None;
        }
        let renamed = Value::Text(self.fresh_name(Some(name.text())));
        self.current().locals.insert(binding.declaration, renamed.clone());
        Some(renamed)
    }

    /// Every name that could land inside the body from outside it.
    fn argument_names(&mut self) -> Rc<HashSet<String>> {
        let model = self.model;
        let Some(call) = self.call() else {
            return self
                .accessors
                .free_names
                .get_or_insert_with(|| Rc::new(free_names(model)))
                .clone();
        };
        if let Some(known) = &self.current().argument_names {
            return known.clone();
        }
        let mut names = self.in_frame(call.caller, Self::argument_names);
        let invocation = model.node(call.invocation);
        // A `def`'s parameters, and in the form `nested` an inlined stage, arrive unwritten.
        let is_implicit = |it: &Argument| !matches!(it, Argument::Written(_));
        let has_implicit =
            model.invocation(invocation).is_some_and(|it| it.arguments.iter().any(is_implicit));
        let stage = model
            .stage_around(invocation)
            .filter(|_| has_implicit || self.settings.form == Form::Nested);
        let around =
            stage.map_or(invocation, |it| model.pipelines[it.id.pipeline].whole(&model.tree));
        for name in around.descendants().filter(|it| it.kind().is_name()).map(Node::name) {
            if !names.contains(name.as_ref()) {
                Rc::make_mut(&mut names).insert(name.into_owned());
            }
        }
        self.current().argument_names = Some(names.clone());
        names
    }

    fn accessor(&mut self, name: Node, site: Node) -> Option<Value> {
        // A capture is renamed and shadows nothing, but what it hides may.
        let lookup = |place| self.model.scopes().lookup(&name.name(), place);
        let shadow = std::iter::successors(lookup(site), |it| lookup(self.model.node(it.scope)))
            .find(|it| it.kind != BindingKind::Capture)?;
        if self.model.node(shadow.scope).is(Kind::Program) {
            return None;
        }
        let access = if name.is_written() {
            Access::Write
        } else if name.is_operand_of("typeof") {
            Access::Typeof
        } else {
            Access::Read
        };
        let key = (name.text().to_owned(), access);
        if !self.accessors.functions.contains_key(&key) {
            let function = match self.settings.form {
                Form::Js => self.names.generated(Some(name.text())),
                _ => self.names.readable(&format!("outer_{}", name.text())),
            };
            self.accessors.functions.insert(key.clone(), function);
        }
        let function = &self.accessors.functions[&key];
        Some(Value::Text(format!(
            "{function}(){}",
            if access == Access::Write { ".value" } else { "" }
        )))
    }

    /// Function declarations are hoisted, so these are visible throughout the file as a composite is.
    pub fn declare_accessors(&mut self) {
        let Some((mark, source)) = self.accessors.place else { return };
        for ((name, access), function) in std::mem::take(&mut self.accessors.functions) {
            let result = match access {
                Access::Read => name,
                // `typeof` alone may look at a name that is not declared.
                Access::Typeof => format!("typeof {name} === \"undefined\" ? void 0 : {name}"),
                Access::Write => {
                    let new = self.names.generated(None);
                    format!(
                        "{{ get value() {{ return {name}; }}, set value({new}) {{ {name} = {new}; }} }}"
                    )
                }
            };
            self.out.insert(mark, source, format!("function {function}() {{ return {result}; }}"));
        }
    }

    /// Whether `this` in a body means that of the top level, which a module does not have.
    pub fn is_this_of_definition(&self, this: Node) -> bool {
        let binder = this.ancestors().find(|it| it.rebinds_this());
        self.call().is_some() && binder.is_some_and(|it| it.parent_kind() == Kind::Composite)
    }

    /// Where an argument's `this`, `arguments`, `super` or `new.target` could land in a `function`
    /// of a body, an arrow function made at the invocation evaluates it.
    pub fn bind_this_arguments(&mut self, composite: &'m Composite) {
        let model = self.model;
        for index in 0..composite.parameters.len() {
            let Some((Argument::Written(id), written_in)) = self.argument(self.frame, index) else {
                continue;
            };
            let argument = model.node(id);
            if !reads_this(argument)
                || argument.suspension().is_some()
                || !may_rebind_this(model, composite)
            {
                continue;
            }
            let thunk = self.new_temporary(Some("argument"));
            self.write_temporary(argument, thunk);
            self.write(argument, " = () => ");
            self.function_depth += 1;
            self.hosted(Place::ArrowBody, argument, |emitter| {
                emitter.write(argument, "(");
                emitter.in_frame(written_in, |emitter| emitter.emit(argument));
                emitter.write(argument, ")");
            });
            self.function_depth -= 1;
            self.write(argument, ", ");
            self.current().entry.thunks.insert(index, thunk);
        }
    }
}

fn is_declared_in(model: &Model, binding: Binding, composite: Node) -> bool {
    composite.span().contains(model.node(binding.scope).span())
        && !model.node(binding.scope).is(Kind::Program)
}

/// The names that the bodies of all composites take from the top level.
fn free_names(model: &Model) -> HashSet<String> {
    let declarations = model.composites.iter().map(|it| model.node(it.node));
    let names = declarations.flat_map(|composite| {
        composite.descendants().filter(move |&name| {
            name.is_variable()
                && !model
                    .scopes()
                    .resolve(name)
                    .is_some_and(|it| is_declared_in(model, it, composite))
        })
    });
    names.map(|name| name.name().into_owned()).collect()
}

fn reads_this(argument: Node) -> bool {
    argument.descendants_where(|it| !it.rebinds_this()).any(|it| match it.kind() {
        Kind::This | Kind::Super | Kind::MetaProperty => true,
        kind => kind.is_name() && it.text() == "arguments",
    })
}

fn may_rebind_this(model: &Model, composite: &Composite) -> bool {
    let has = |composite: &Composite, test: &dyn Fn(Node) -> bool| {
        let body = model.node(composite.node).child(Field::Body);
        body.is_some_and(|body| body.descendants().skip(1).any(test))
    };
    let rebinds = |composite: &Composite| has(composite, &|it| it.rebinds_this());
    rebinds(composite)
        || (has(composite, &|it| model.invocation(it).is_some())
            && model.composites.iter().any(rebinds))
}
