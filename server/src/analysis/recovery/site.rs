//! What is known around the place where a parse stopped.

use super::{
    layout::Layout,
    tokens::{Pair, Role, Token, indentation_before, tokens_of},
};
use crate::{
    model::Options,
    syntax::Tree,
    text::{Edit, Span},
};

pub struct Site<'t> {
    pub text: &'t str,
    pub options: Options,
    /// The last is the one that does not fit.
    pub tokens: Vec<Token<'t>>,
    pub layout: Layout<'t>,
    /// In all the rest of the file, of which `text` may be a part.
    pub has_odd_backticks: bool,
    /// Whether `text` ends in the middle of a statement, so that it need not parse to be right.
    pub is_cut_short: bool,
}

impl<'t> Site<'t> {
    /// `accepted` is the tree of `text` up to the stop.
    pub fn new(text: &'t str, accepted: &Tree, options: Options) -> Self {
        let mut tokens = tokens_of(accepted, text);
        // Only the cut has left these unfinished.
        while tokens.pop_if(|it| it.text.is_empty()).is_some() {}
        tokens.push(Token::after(text, accepted.text().len()));
        Self {
            text,
            options,
            layout: Layout::of(text, &tokens),
            tokens,
            has_odd_backticks: false,
            is_cut_short: false,
        }
    }

    pub fn stop_index(&self) -> usize {
        self.tokens.len() - 1
    }

    pub fn stop(&self) -> Token<'t> {
        self.tokens[self.stop_index()]
    }

    /// The token with any text before the one at `index`.
    pub fn before(&self, index: usize) -> Option<Token<'t>> {
        self.tokens[..index].iter().rfind(|it| !it.text.is_empty()).copied()
    }

    /// Where something that is missing before a token belongs.
    pub fn gap_before(&self, index: usize) -> usize {
        self.before(index).map_or(self.tokens[index].span.start, |it| it.span.end)
    }

    pub fn first_on_line(&self, index: usize) -> usize {
        (0..=index).rfind(|&it| self.layout.places[it].begins_line).unwrap_or(0)
    }

    /// Whether the stop is in a string that its line has left open.
    pub fn is_in_string(&self) -> bool {
        let opener = self.layout.places[self.stop_index()].opener;
        opener.is_some_and(|it| matches!(self.tokens[it].text, "'" | "\""))
    }

    pub fn pair_of(&self, token: usize) -> Option<Pair<'t>> {
        match self.tokens[token].role {
            Role::Opens(pair) | Role::Closes(pair) => Some(pair),
            _ => None,
        }
    }

    /// What closes `opener` before the token `next`: on a line of its own, if the layout calls for it.
    pub fn closer_of(&self, opener: usize, next: usize) -> String {
        let closer = self.pair_of(opener).map(Pair::closer).unwrap_or_default();
        let (outer, place) = (self.layout.places[opener].indentation, self.layout.places[next]);
        let is_outside = place.begins_line && place.indentation.len() <= outer.len();
        match self.layout.is_block(opener) && (is_outside || self.tokens[next].text.is_empty()) {
            true => format!("\n{outer}{closer}"),
            false => closer,
        }
    }

    /// The closers of those brackets open at `token` that the indentation of `next` has ended.
    pub fn closers_due(&self, token: usize, next: usize) -> String {
        let is_closer = matches!(self.tokens[next].role, Role::Closes(_));
        let depth = self.layout.places[next].indentation.len() + usize::from(is_closer);
        let is_due = |it: &usize| self.layout.places[*it].indentation.len() >= depth;
        self.layout.openers(token).take_while(is_due).map(|it| self.closer_of(it, next)).collect()
    }

    /// Puts `code` in place of `span`, joining it to neither neighbour and keeping the indentation.
    pub fn replace(&self, mut span: Span, code: &str) -> Edit {
        let (before, after) = (&self.text[..span.start], &self.text[span.end..]);
        if code.is_empty() && indentation_before(self.text, span.start).is_some() {
            span.end += after.len() - after.trim_start_matches([' ', '\t']).len();
            return Edit::delete(span);
        }
        let space =
            |next: Option<char>| if next.is_none_or(char::is_whitespace) { "" } else { " " };
        let (left, right) = (space(before.chars().next_back()), space(after.chars().next()));
        Edit::replace(span, format!("{left}{code}{right}"))
    }

    pub fn insert(&self, offset: usize, code: &str) -> Edit {
        self.replace(Span::empty(offset), code)
    }
}
