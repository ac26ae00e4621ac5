//! Where brackets and indentation disagree. A parser meets a missing or stray bracket far from where
//! it is, and the indentation still shows what was meant.

use super::tokens::{Pair, Role, Token, indentation_before};

/// Oddly indented code has misfits everywhere. A mistake's own is among the first or the last.
const MISFITS_AT_EACH_END: usize = 3;

/// Its numbers are those of tokens.
#[derive(Clone, Copy, Debug)]
pub enum Misfit {
    /// By the layout, `opener` should have been closed before `next`.
    Unclosed { opener: usize, next: usize },
    /// By the layout, `closer` does not belong to the bracket that it closes.
    Unopened { closer: usize },
    /// A template or a JSX string over several lines. It is valid, but a lost quote looks the same.
    LongLiteral { opener: usize },
}

pub struct Layout<'t> {
    pub misfits: Vec<Misfit>,
    /// One for each token.
    pub places: Vec<Place<'t>>,
}

#[derive(Clone, Copy)]
pub struct Place<'t> {
    /// The innermost bracket that is open before the token.
    pub opener: Option<usize>,
    /// Of its line, or of the line where what it continues began.
    pub indentation: &'t str,
    pub begins_line: bool,
}

impl<'t> Layout<'t> {
    pub fn of(text: &'t str, tokens: &[Token]) -> Self {
        let mut layout = Self { misfits: Vec::new(), places: Vec::with_capacity(tokens.len()) };
        let (mut open, mut indentation) = (None::<usize>, "");
        let mut is_known_misfit = vec![false; tokens.len()];
        for (index, token) in tokens.iter().enumerate() {
            let is_quoted =
                open.is_some_and(|it| matches!(tokens[it].role, Role::Opens(Pair::Quotes(_))));
            let own = indentation_before(text, token.span.start).filter(|_| !is_quoted);
            indentation = own.unwrap_or(indentation);
            layout.places.push(Place { opener: open, indentation, begins_line: own.is_some() });
            if let Some(opener) = open.filter(|&it| !is_known_misfit[it])
                && let Some(misfit) = layout.misfit(tokens, opener, index)
            {
                is_known_misfit[opener] = !matches!(misfit, Misfit::Unopened { .. });
                layout.misfits.push(misfit);
            }
            match (token.role, open) {
                (Role::Opens(_), _) => open = Some(index),
                (Role::Closes(_), Some(opener)) => {
                    let place = layout.places[opener];
                    open = place.opener;
                    if place.indentation.len() < indentation.len() {
                        indentation = place.indentation;
                    }
                }
                (Role::Closes(_), None) => layout.misfits.push(Misfit::Unopened { closer: index }),
                _ => {}
            }
        }
        layout
    }

    fn misfit(&self, tokens: &[Token], opener: usize, index: usize) -> Option<Misfit> {
        let (token, place) = (tokens[index], self.places[index]);
        let (inner, outer) = (place.indentation.len(), self.places[opener].indentation.len());
        let unclosed = Misfit::Unclosed { opener, next: index };
        let unopened = Misfit::Unopened { closer: index };
        let Role::Opens(pair) = tokens[opener].role else { return None };
        match token.role {
            _ if matches!(pair, Pair::Quotes(_)) => {
                token.text.contains('\n').then_some(Misfit::LongLiteral { opener })
            }
            Role::Closes(_) if token.text.is_empty() => Some(unclosed),
            Role::Closes(_) if place.begins_line && inner > outer => Some(unopened),
            Role::Closes(closed) if closed != pair => Some(unclosed),
            Role::Closes(_) if place.begins_line && inner < outer => Some(unclosed),
            // A bracket that is closed at the start of a line is opened at the end of one.
            Role::Closes(Pair::Round | Pair::Square) if place.begins_line => {
                (!self.is_block(opener)).then_some(unopened)
            }
            Role::Closes(_) if place.begins_line => None,
            Role::Closes(_) => (pair == Pair::Curly && self.is_block(opener)).then_some(unopened),
            _ if matches!(token.text, "" | "case" | "default" | ">") => None,
            _ => (place.begins_line && inner <= outer).then_some(unclosed),
        }
    }

    /// Whether what `opener` holds begins on the next line.
    pub fn is_block(&self, opener: usize) -> bool {
        self.places.get(opener + 1).is_some_and(|it| it.begins_line)
    }

    /// The brackets that are open before a token, the innermost first.
    pub fn openers(&self, token: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.places[token].opener, |&it| self.places[it].opener)
    }

    pub fn flaws(&self) -> usize {
        self.misfits.iter().filter(|it| !matches!(it, Misfit::LongLiteral { .. })).count()
    }

    /// The misfits that are worth a trial.
    pub fn suspects(&self) -> impl Iterator<Item = Misfit> {
        let (first, rest) = self.misfits.split_at(self.misfits.len().min(MISFITS_AT_EACH_END));
        first.iter().chain(&rest[rest.len().saturating_sub(MISFITS_AT_EACH_END)..]).copied()
    }

    /// The last token of the line that a block would begin on, if `closer` ended one.
    pub fn header_of(&self, closer: usize, tokens: &[Token]) -> Option<usize> {
        let depth = self.places[closer].indentation.len();
        let mut lines = (0..closer).rev().filter(|&it| self.places[it].begins_line);
        let is_inside = |it: &usize| self.places[*it].indentation.len() > depth;
        let first_inside = lines.by_ref().take_while(is_inside).last()?;
        (0..first_inside)
            .rfind(|&it| !tokens[it].text.is_empty())
            .filter(|_| self.places[closer].begins_line)
    }
}
