//! Unicode's default order of texts, for ASCII and the Latin letters with the usual accents.

use std::cmp::Ordering;

/// In order. Digits follow them, and then letters.
const SIGNS: &str = "\t\n\u{b}\u{c}\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";
/// In order: acute, grave, breve, circumflex, caron, ring, diaeresis, double acute, tilde, dot,
/// cedilla, ogonek and macron.
const ACCENTS: [char; 13] = [
    '\u{301}', '\u{300}', '\u{306}', '\u{302}', '\u{30c}', '\u{30a}', '\u{308}', '\u{30b}',
    '\u{303}', '\u{307}', '\u{327}', '\u{328}', '\u{304}',
];

/// What counts besides the letters themselves: nothing, accents, case, or both.
#[derive(Clone, Copy, Default)]
pub enum Sensitivity {
    Base,
    Accent,
    Case,
    #[default]
    Variant,
}

#[derive(Clone, Copy, Default)]
pub struct Collator {
    /// Whether a run of digits counts as one number.
    pub is_numeric: bool,
    pub sensitivity: Sensitivity,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Base<'a> {
    Sign(usize),
    /// Its length, and its digits.
    Number(usize, &'a str),
    Letter(char),
    Unknown(char),
}

/// One character, or one number.
struct Element<'a> {
    /// `None` for an accent.
    base: Option<Base<'a>>,
    accent: usize,
    is_upper: bool,
}

impl Collator {
    /// The order of two decomposed texts, and whether it is certain to be Unicode's.
    pub fn compare(self, left: &str, right: &str) -> (Ordering, bool) {
        if left == right {
            return (Ordering::Equal, true);
        }
        let bases = |text| self.elements(text).filter_map(|it| it.base);
        let accents = |text| self.elements(text).map(|it| it.accent);
        let cases = |text| self.elements(text).filter(|it| it.base.is_some()).map(|it| it.is_upper);
        let by_accent = || accents(left).cmp(accents(right));
        let by_case = || cases(left).cmp(cases(right));

        let (mut lefts, mut rights) = (bases(left), bases(right));
        let mut is_certain = true;
        // What follows the first difference cannot matter, and so need not be known.
        loop {
            let pair = [lefts.next(), rights.next()];
            is_certain &= !pair.iter().any(|it| matches!(it, Some(Base::Unknown(_))));
            match pair {
                [None, None] => break,
                [left, right] if left != right => return (left.cmp(&right), is_certain),
                _ => {}
            }
        }
        let order = match self.sensitivity {
            Sensitivity::Base => Ordering::Equal,
            Sensitivity::Accent => by_accent(),
            Sensitivity::Case => by_case(),
            Sensitivity::Variant => by_accent().then_with(by_case),
        };
        (order, is_certain)
    }

    fn elements(self, mut rest: &str) -> impl Iterator<Item = Element<'_>> {
        std::iter::from_fn(move || {
            let first = rest.chars().next()?;
            let length = match self.is_numeric && first.is_ascii_digit() {
                true => rest.bytes().take_while(u8::is_ascii_digit).count(),
                false => first.len_utf8(),
            };
            let taken;
            (taken, rest) = rest.split_at(length);
            let base = if first.is_ascii_alphabetic() {
                Base::Letter(first.to_ascii_lowercase())
            } else if first.is_ascii_digit() {
                let digits = taken.trim_start_matches('0');
                Base::Number(digits.len(), digits)
            } else if let Some(rank) = SIGNS.find(first) {
                Base::Sign(rank)
            } else if let Some(rank) = ACCENTS.iter().position(|&accent| accent == first) {
                return Some(Element { base: None, accent: rank + 1, is_upper: false });
            } else {
                Base::Unknown(first.to_lowercase().next().unwrap_or(first))
            };
            Some(Element { base: Some(base), accent: 0, is_upper: first.is_uppercase() })
        })
    }
}
