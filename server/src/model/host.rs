//! What is different for the script of a component, which the framework's compiler reads after us.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Binding, BindingKind, Model, Pipeline, Style};
use crate::{
    markup::Framework,
    syntax::{Field, Kind, Node},
};

/// The framework that compiles a module, and the component around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Host {
    pub framework: Framework,
    pub is_in_component: bool,
    pub lines_above: usize,
    /// With this many in them, generated names occur nowhere in the component.
    pub underscores: usize,
}

impl Host {
    /// Svelte also compiles the runes of `a.svelte.js` and `a.svelte.ts`.
    pub fn of_module(path: &Path) -> Option<Self> {
        let framework =
            Framework::of(path.file_stem()?.as_ref()).filter(|&it| it == Framework::Svelte)?;
        Some(Self { framework, is_in_component: false, lines_above: 0, underscores: 0 })
    }
}

impl Model {
    /// The line as a message names it: from 1, and in the whole file.
    pub fn line_number(&self, offset: usize) -> usize {
        self.options.host.map_or(0, |it| it.lines_above) + self.lines.line_of(offset) + 1
    }

    /// Whether `node` names a rune or a compiler macro, as `$state.raw` and `defineProps` do.
    pub fn is_macro(&self, node: Node) -> bool {
        self.options.host.is_some_and(|host| {
            let first = node.descendants().find(|it| it.is(Kind::Identifier));
            node.is_dotted_name() && first.is_some_and(|it| host.framework.is_macro(it.text()))
        })
    }

    fn calls_macro(&self, node: Node) -> bool {
        node.is(Kind::Call) && node.child(Field::Callee).is_some_and(|it| self.is_macro(it))
    }

    /// The macro that the last stage does nothing but give the topic to.
    pub fn final_macro(&self, pipeline: &Pipeline) -> Option<Node<'_>> {
        let last = pipeline.stages.last().filter(|_| !pipeline.is_def)?;
        self.options.host?;
        let node = self.node(last.step.node);
        let callee = match last.step.style {
            Style::TacitFunction => node,
            Style::Topical if node.is(Kind::Call) => {
                let mut arguments = node.argument_list()?.operands();
                (arguments.next()?.is(Kind::Topic) && arguments.next().is_none()).then_some(())?;
                node.child(Field::Callee)?
            }
            _ => return None,
        };
        self.is_macro(callee).then_some(callee)
    }

    /// Whether the framework may run `node` again and again, or move it, without its statement.
    pub fn is_framework_run(&self, node: Node) -> bool {
        let mut around = node.ancestors().take_while(|it| !it.is_deferred());
        self.options.host.is_some()
            && around
                .any(|it| it.is(Kind::Program) || self.calls_macro(it) || self.ends_in_macro(it))
    }

    fn ends_in_macro(&self, node: Node) -> bool {
        self.pipeline(node).is_some_and(|it| self.final_macro(it).is_some())
    }

    /// Whether the markup or the framework can change a variable, even a `const`.
    pub(super) fn may_be_reactive(&self, binding: Binding) -> bool {
        let is_from_macro = || {
            let mut around = self.node(binding.declaration).ancestors();
            let value = around.find(|it| it.is(Kind::Declarator))?.child(Field::Value)?;
            Some(value.descendants_where(|it| !it.is_deferred()).any(|it| self.is_macro(it)))
        };
        self.options.host.is_some()
            && match binding.kind {
                BindingKind::Var | BindingKind::Let
                    if self.node(binding.scope).is(Kind::Program) =>
                {
                    true
                }
                BindingKind::Var | BindingKind::Let | BindingKind::Const => {
                    is_from_macro() == Some(true)
                }
                _ => false,
            }
    }
}
