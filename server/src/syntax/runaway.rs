//! Stops the parse of a text that is far past a limit. Tree-sitter has no limit of its own, and
//! takes some 400 bytes of memory for each level of nesting.
//!
//! A look at the bytes only raises a suspicion. The verdict comes from the tree of the text up to
//! where the parser is, which is the end of a token, so no string or comment is taken for code.

use super::{Exceeded, Grammar, Tree, parser::new_parser};

/// Tree-sitter reports its progress every hundred steps.
const REPORTS_BETWEEN_LOOKS: usize = 500;
const BYTES_LOOKED_AT: usize = 8 << 10;
const SUSPICIOUS_BRACKETS: usize = 100;

pub(super) struct Watch<'t> {
    text: &'t str,
    grammar: Grammar,
    reports: usize,
    /// Each trial is of twice the text of the last, so that together they cost two parses at most.
    next_trial: usize,
}

impl<'t> Watch<'t> {
    pub fn new(text: &'t str, grammar: Grammar) -> Self {
        Self { text, grammar, reports: 0, next_trial: 0 }
    }

    pub fn look(&mut self, offset: usize) -> Result<(), Exceeded> {
        self.reports += 1;
        let is_due =
            self.reports.is_multiple_of(REPORTS_BETWEEN_LOOKS) && offset >= self.next_trial;
        let Some(beginning) = self.text.get(..offset).filter(|it| is_due && is_suspicious(it))
        else {
            return Ok(());
        };
        self.next_trial = 2 * offset;
        let parsed = new_parser(self.grammar).parse(beginning, None);
        parsed.map_or(Ok(()), |parsed| Tree::check_beginning(beginning.to_owned(), &parsed))
    }
}

/// Whether the last stretch only opens brackets, or is all one expression.
fn is_suspicious(text: &str) -> bool {
    let last = &text.as_bytes()[text.len().saturating_sub(BYTES_LOOKED_AT)..];
    let count = |wanted: &[u8]| last.iter().filter(|byte| wanted.contains(byte)).count();
    count(b"([{") > count(b")]}") + SUSPICIOUS_BRACKETS || count(b";,") == 0
}

#[cfg(test)]
mod tests {
    use crate::syntax::{Grammar, Limit, parse};

    fn stopped_by(text: &str) -> Option<Limit> {
        parse(text, Grammar::JavaScript, None).err().map(|it| it.limit)
    }

    #[test]
    fn a_parse_stops_far_past_a_limit() {
        for (repeated, limit) in [
            ("(", Limit::Brackets),
            ("[1,", Limit::Brackets),
            ("!", Limit::Depth),
            ("x=>", Limit::Depth),
            ("a+", Limit::Depth),
            ("<a>", Limit::Depth),
            ("f|>", Limit::Stages),
        ] {
            assert_eq!(stopped_by(&repeated.repeat(2_000_000)), Some(limit), "{repeated}");
        }
    }

    #[test]
    fn what_only_looks_deep_is_parsed_to_the_end() {
        for (before, repeated, after) in [
            ("[", "'((((',", "]"),
            ("`", "((\\n", "`"),
            ("`", "${a}(", "`"),
            ("<a>", "<b/>(&lt;", "</a>"),
            ("class A {", "a\n", "}"),
            ("f(() => {", "a /* ( */\n", "})"),
        ] {
            let text = format!("{before}{}{after}", repeated.repeat(200_000));
            assert_eq!(stopped_by(&text), None, "{repeated}");
        }
        assert_eq!(stopped_by(&format!("{}x", "for(var a=1;b;c)".repeat(15_000))), None);
        assert_eq!(stopped_by(&format!("{}x", "a?b:".repeat(15_000))), None);
    }
}
