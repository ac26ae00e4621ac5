//! Whether a text can be a variable's name at all.

use crate::{
    analysis::Analysis,
    diagnostics::quoted,
    model::{FileKind, Options},
    syntax::Kind,
    text::Span,
};

/// Those of strict mode too, so that a rename never stops a script from becoming a module.
const RESERVED: &str = "arguments await break case catch class const continue debugger default \
    delete do else enum eval export extends false finally for function if implements import in \
    instanceof interface let new null package private protected public return static super switch \
    this throw true try typeof undefined var void while with yield";

pub fn check(name: &str) -> Result<(), String> {
    if RESERVED.split(' ').any(|word| word == name) {
        return Err(format!("`{name}` is reserved in JavaScript."));
    }
    // The parsers know Unicode's identifier classes.
    let options = Options { kind: FileKind::Module, ..Options::default() };
    let trial = Analysis::new(format!("let {name};"), options);
    let span = Span::new("let ".len(), "let ".len() + name.len());
    let node = trial.model().tree.covering(span);
    let is_one_name = node.is(Kind::Identifier) && node.span() == span && !name.contains('\\');
    match name {
        "" => Err("The new name is empty.".to_owned()),
        _ if is_one_name && trial.diagnostics().is_empty() => Ok(()),
        _ => Err(format!("{} is not a valid name.", quoted(name))),
    }
}
