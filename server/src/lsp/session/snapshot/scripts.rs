//! The snapshot of a component has one for each script, to which the features are applied. Offsets
//! there are the script's own, and positions are those of the document.

use std::{borrow::Cow, sync::Arc};

use tower_lsp::lsp_types::Position;

use super::{Inherited, Origin, Snapshot, text_position};
use crate::{
    analysis::{Component, Script},
    diagnostics::Diagnostic,
    lower::{Form, Lowered},
    text::{self, Buffer, Encoding, Span},
};

pub struct Scripts {
    component: Arc<Component>,
    snapshots: Vec<Arc<Snapshot>>,
}

pub struct Placement {
    component: Arc<Component>,
    pub script: Script,
}

impl Placement {
    /// Clamps to the script.
    pub fn offset(&self, position: Position, encoding: Encoding) -> usize {
        self.own_offset(offset_in(&self.component, position, encoding))
    }

    pub fn position(&self, offset: usize, encoding: Encoding) -> text::Position {
        let Component { text, lines, .. } = &*self.component;
        lines.position(text, self.script.span.start + offset, encoding)
    }

    fn own_offset(&self, in_document: usize) -> usize {
        let span = self.script.span;
        in_document.clamp(span.start, span.end) - span.start
    }
}

fn offset_in(component: &Component, position: Position, encoding: Encoding) -> usize {
    component.lines.offset(&component.text, text_position(position), encoding)
}

impl Snapshot {
    pub(super) fn is_component(&self) -> bool {
        self.origin.framework.is_some() && self.placement.is_none()
    }

    /// This never parses.
    fn scripts(&self) -> Option<&Scripts> {
        let framework = self.origin.framework.filter(|_| self.is_component())?;
        Some(self.scripts.get_or_init(|| {
            let component = Arc::new(Component::new(self.text(), framework));
            let snapshot = |&script: &Script| {
                let origin = Origin { file_type: script.file_type, ..self.origin.clone() };
                let buffer = Buffer::new(&component.text[script.span.range()]);
                let placement = Some(Placement { component: component.clone(), script });
                let plain = Self::new(origin, self.version, buffer, Inherited::default());
                Arc::new(Self { placement, ..plain })
            };
            Scripts { snapshots: component.scripts.iter().map(snapshot).collect(), component }
        }))
    }

    /// The scripts of a component, and any other document itself.
    pub fn modules(&self) -> impl Iterator<Item = &Self> {
        let scripts = self.scripts().into_iter().flat_map(|it| &it.snapshots).map(AsRef::as_ref);
        scripts.chain((!self.is_component()).then_some(self))
    }

    pub fn module_at(self: Arc<Self>, position: Position) -> Option<Arc<Self>> {
        if self.is_component() { self.script_at(position).cloned() } else { Some(self) }
    }

    pub fn script_at(&self, position: Position) -> Option<&Arc<Self>> {
        let Scripts { component, snapshots } = self.scripts()?;
        let offset = offset_in(component, position, self.origin.encoding);
        snapshots.get(component.scripts.iter().position(|it| it.span.touches(offset))?)
    }

    /// Where this module begins in its document.
    pub fn start(&self) -> usize {
        self.placement.as_ref().map_or(0, |it| it.script.span.start)
    }

    /// What this module has of a span of its document.
    pub fn part_of(&self, span: Span) -> Span {
        let part = |it: &Placement| Span::new(it.own_offset(span.start), it.own_offset(span.end));
        self.placement.as_ref().map_or(span, part)
    }

    /// The document's text before and after this module.
    pub fn outside(&self) -> [&str; 2] {
        self.placement.as_ref().map_or(["", ""], |Placement { component, script }| {
            [&component.text[..script.span.start], &component.text[script.span.end..]]
        })
    }

    /// Those of the whole document, as a fresh opening would give them.
    pub fn diagnostics(&self) -> Cow<'_, [Diagnostic]> {
        let Some(scripts) = self.scripts() else { return self.settled().diagnostics().into() };
        scripts.component.diagnostics(self.modules().map(|it| it.analysis().diagnostics())).into()
    }

    pub fn lower(&self, form: Form) -> Lowered {
        let Some(Scripts { component, .. }) = self.scripts() else {
            return self.analysis().lower(form);
        };
        component.lower(self.modules().map(|it| it.analysis().as_ref()), form)
    }
}
