//! The colours that a query cannot give, because they depend on scopes or on the dialect.

use std::collections::HashMap;

use super::{Colour, Paint};
use crate::{
    model::{Meaning, Model},
    text::Span,
};

/// By token. `None` takes the query's paint away.
pub fn refinements(model: &Model) -> HashMap<Span, Option<Paint>> {
    let colour = |meaning| match meaning {
        Meaning::Topic { .. } | Meaning::UnboundTopic | Meaning::HiddenTopic => Some(Colour::Topic),
        Meaning::ForeignTopic => None,
        Meaning::Capture { .. } => Some(Colour::Capture),
        Meaning::Composite { .. } => Some(Colour::Macro),
        Meaning::Parameter { .. } => Some(Colour::CompositeParameter),
        Meaning::Attribute => Some(Colour::Property),
    };
    model.meanings().map(|(node, it)| (node.span(), colour(it).map(Colour::plain))).collect()
}
