use super::*;
use crate::{
    analysis::Analysis,
    testing::{analyse, marked},
    text::{self, Edit, Span},
};

/// Gives each marked span its outcome: `!message`, `value` or `value*runs`.
fn evaluated(source: &str, outcomes: &[&str]) -> (Analysis, Values, usize) {
    let marked = marked(source);
    assert_eq!(marked.spans.len(), outcomes.len());
    let outcomes = outcomes.iter().map(|it| match it.strip_prefix('!') {
        Some(message) => Outcome::Failure { message: message.to_owned() },
        None => {
            let (text, runs) = it.split_once('*').unwrap_or((it, "1"));
            Outcome::Value { text: text.to_owned(), runs: runs.parse().unwrap() }
        }
    });
    let values = Values::new(marked.spans.into_iter().zip(outcomes).collect());
    (analyse(&marked.text), values, marked.cursor)
}

fn shown(source: &str, outcomes: &[&str]) -> String {
    let (analysis, values, _) = evaluated(source, outcomes);
    let mut text = analysis.text().to_owned();
    for hint in hints(&analysis, &values, Span::new(0, text.len())).iter().rev() {
        text = text::apply(&text, &[Edit::insert(hint.offset, format!(" {}", hint.label))]);
    }
    text
}

#[test]
fn a_value_ends_the_last_line_of_its_stage() {
    assert_eq!(
        shown("«1»\r\n  |> «f(\r\n#)» as a\r\n  |> «g»;  \r\nh();", &["1", "2*3", "!Error: no"]),
        "1 → 1\r\n  |> f(\r\n#) as a → 2 ×3\r\n  |> g; ✗ Error: no  \r\nh();"
    );
}

#[test]
fn a_value_stands_before_trailing_comments() {
    assert_eq!(
        shown("«1» /* a */ // b\n|> «f» /* c */; /* d\n*/", &["1", "2"]),
        "1 → 1 /* a */ // b\n|> f /* c */; → 2 /* d\n*/"
    );
}

#[test]
fn a_value_never_stands_in_a_literal() {
    assert_eq!(shown("«1» |> «`a\n${#}`»;", &["1", "2"]), "1 |> `a\n${#}`; → 1 → 2");
    assert_eq!(
        shown("`${«1» |> «f»}\n` + 'a\\\nb'", &["1", "2"]),
        "`${1 |> f}\n` + 'a\\\nb' → 1 → 2"
    );
}

#[test]
fn stages_of_several_pipelines_on_a_line_are_named() {
    assert_eq!(
        shown("«a» |> «f(«#» |> «g»)»", &["1", "1", "2", "3"]),
        "a |> f(# |> g) ‹a› → 1 ‹#› → 1 ‹g› → 2 ‹f(# |> g)› → 3"
    );
}

#[test]
fn a_label_is_one_short_line_and_the_tooltip_is_whole() {
    assert_eq!(shown("«a»\n|> f", &["[\n  'a  b'\n]"]), "a → [ 'a  b' ]\n|> f");
    let long = "é".repeat(100);
    let (analysis, values, _) = evaluated("«a»\n|> «f»", &[&long, "2"]);
    let [hint] = &hints(&analysis, &values, Span::new(0, 1))[..] else { panic!("not one hint") };
    assert_eq!(hint.label, format!("→ {}…", "é".repeat(59)));
    assert!(hint.tooltip.contains(&long));
}

#[test]
fn the_hover_has_the_value_that_a_token_makes_or_reads() {
    let source = "«1» |> «f» as a |> «g(#, a)»; b |> h";
    let value_at = |before: &str| {
        let source = source.replacen(before, &format!("‸{before}"), 1);
        let (analysis, values, cursor) = evaluated(&source, &["one", "two", "three"]);
        hover(&analysis, &values, cursor).map(|it| it.1.lines().nth(3).unwrap().to_owned())
    };
    assert_eq!(value_at("1").unwrap(), "one");
    for place in ["|>", "f", "a |>", "#", "a)"] {
        assert_eq!(value_at(place).unwrap(), "two", "{place}");
    }
    assert_eq!(value_at("g").unwrap(), "three");
    assert_eq!((value_at(";"), value_at("h")), (None, None));
}

#[test]
fn a_value_says_whose_it_is_and_no_parameter_has_it() {
    let source =
        "(rows, rate) => «rows» |> «#.map(({ id }, n) => id.size * n + #)» |> «f(#, rate)»";
    for (place, expected) in [
        ("‸rows»", Some("this stage")),
        ("‸map", Some("this stage")),
        ("‸#.map", Some("the head")),
        ("+ ‸#", Some("the head")),
        ("f(‸#", Some("stage 1")),
        ("‸id }", None),
        ("‸n)", None),
        ("* n‸", None),
        ("‸size", None),
        ("#, ‸rate", None),
        ("#, rate‸", None),
    ] {
        let source = source.replacen(&place.replace('‸', ""), place, 1);
        let (analysis, values, cursor) = evaluated(&source, &["1", "2", "3"]);
        let title = hover(&analysis, &values, cursor).map(|it| it.1.lines().next().unwrap().into());
        assert_eq!(title, expected.map(|it| format!("**Value of {it}**")), "{place}");
    }
}

#[test]
fn a_message_stays_text() {
    let (analysis, values, cursor) = evaluated("1 |> «‸f»", &["!```\n[a](b)"]);
    assert_eq!(
        hover(&analysis, &values, cursor).unwrap().1,
        "**Failed**\n\n````text\n```\n[a](b)\n````"
    );
}

#[test]
fn lenses_are_on_outermost_pipelines_and_defs() {
    for source in [
        "f(«(1 |> g) |> h(# |> i)», «2 |> j»); k('a |> b');",
        "export «def f(x) = g($$ |> h) | i»",
        "composite c(expression $a) { $a |> f }",
        "«1 |> f |>»",
    ] {
        let marked = marked(source);
        assert_eq!(lenses(&analyse(&marked.text)), marked.spans, "{source}");
    }
}
