//! Makes each name in a composite's body mean what it means where it is written.
//!
//! The user's own code is never renamed. A body's variable is, where it could capture a name from
//! an argument; and a top-level name that the invocation shadows is reached through a function.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::{
    lower::emit::{Emitter, Mark, Place, Shape, Value},
    model::{Argument, Binding, BindingKind, Composite, Model},
    syntax::{Field, Kind, Node, NodeId, Precedence},
    text::Span,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    free_names: Option<HashSet<String>>,
    names_in: HashMap<NodeId, HashSet<String>>,
}

impl Accessors {
    pub fn is_needed(&self) -> bool {
        !self.functions.is_empty()
    }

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
        // An undeclared name throws the `ReferenceError` that reading a `const` too early does.
        if is_read_too_early(name, self.model.node(binding.declaration)) {
            return Some(Value::Text(self.fresh_name(Some(name.text()))));
        }
        if let Some(known) = self.current().locals.get(&binding.declaration) {
            return Some(known.clone());
        }
        if !self.could_arrive_from_outside(&name.name()) {
            return None;
        }
        let renamed = Value::Text(self.fresh_name(Some(name.text())));
        self.current().locals.insert(binding.declaration, renamed.clone());
        Some(renamed)
    }

    /// Whether an argument, or the body of a composite invoked in one, could bring `name` in.
    fn could_arrive_from_outside(&mut self, name: &str) -> bool {
        let model = self.model;
        let calls = std::iter::successors(self.call(), |call| self.frame(call.caller).call);
        let sources: Vec<_> =
            calls.map(|call| self.source_of_arguments(model.node(call.invocation))).collect();
        let Accessors { free_names: free, names_in, .. } = &mut self.expansions.accessors;
        free.get_or_insert_with(|| free_names(model)).contains(name)
            || sources.into_iter().any(|source| {
                let names = || {
                    source
                        .descendants()
                        .filter(|it| it.kind().is_name())
                        .map(|it| it.name().into_owned())
                        .collect()
                };
                names_in.entry(source.id()).or_insert_with(names).contains(name)
            })
    }

    /// A `def`'s parameters, and in the form `nested` an inlined stage, arrive unwritten.
    fn source_of_arguments(&self, invocation: Node<'m>) -> Node<'m> {
        let pipeline =
            self.model.stage_around(invocation).map(|it| &self.model.pipelines[it.id.pipeline]);
        let pipeline = pipeline.filter(|it| it.is_def || self.output.is_nested());
        pipeline.map_or(invocation, |it| it.whole(&self.model.tree))
    }

    fn accessor(&mut self, name: Node, site: Node) -> Option<Value> {
        // A capture is renamed and shadows nothing, but what it hides may.
        let lookup = |place| self.model.scopes().lookup(&name.name(), place);
        let is_renamed =
            |it: &Binding| it.kind == BindingKind::Capture && !self.names.keeps_captures();
        let shadow = std::iter::successors(lookup(site), |it| lookup(self.model.node(it.scope)))
            .find(|it| !is_renamed(it))?;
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
        if !self.expansions.accessors.functions.contains_key(&key) {
            let function = match self.output.is_readable() {
                // Scripts share these, so one name must always do one thing.
                false if self.output.is_shipped() => {
                    self.names.shared(&format!("{access:?}_{}", name.text()))
                }
                false => self.names.generated(Some(name.text())),
                true => self.names.readable(&format!("outer_{}", name.text())),
            };
            self.expansions.accessors.functions.insert(key.clone(), function);
        }
        let function = &self.expansions.accessors.functions[&key];
        Some(Value::Text(format!(
            "{function}(){}",
            if access == Access::Write { ".value" } else { "" }
        )))
    }

    /// Function declarations are hoisted, so these are visible throughout the file as a composite is.
    pub fn declare_accessors(&mut self) {
        let Some((mark, source)) = self.expansions.accessors.place else { return };
        for ((name, access), function) in std::mem::take(&mut self.expansions.accessors.functions) {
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
    pub(super) fn bind_this_arguments(&mut self, composite: &'m Composite) {
        let model = self.model;
        for index in 0..composite.parameters.len() {
            let Some((Argument::Written(id), written_in)) =
                self.argument(self.expansions.frame, index)
            else {
                continue;
            };
            let argument = deferred_part(model.node(id));
            if !argument.reads_this()
                || argument.suspension().is_some()
                || !may_rebind_this(model, composite)
            {
                continue;
            }
            let thunk = self.new_temporary(Some("argument"));
            self.write_temporary(argument, thunk);
            self.write(argument, " = () => ");
            self.in_function(false, |emitter| {
                emitter.hosted(Place::ArrowBody, argument, |emitter| {
                    emitter.write(argument, "(");
                    emitter.in_frame(written_in, |emitter| emitter.emit(argument));
                    emitter.write(argument, ")");
                })
            });
            self.write(argument, ", ");
            self.current().entry.thunks.insert(index, thunk);
        }
    }
}

/// Whether a `const` of the body itself is read before its declaration, and not from a function.
fn is_read_too_early(name: Node, declaration: Node) -> bool {
    let is_at_top = |it: Node| it.enclosing_function().is_some_and(|it| it.is(Kind::Composite));
    name.span().end <= declaration.span().start && is_at_top(name)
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

/// The part of an argument that such an arrow function evaluates. A property's name stays outside,
/// so that `this.m` can still be called as a method, or assigned.
pub fn deferred_part(argument: Node) -> Node {
    let object =
        argument.child(Field::Object).filter(|it| argument.is(Kind::Member) && !it.is(Kind::Super));
    object.filter(|_| argument.precedence() != Precedence::Open).unwrap_or(argument)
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
