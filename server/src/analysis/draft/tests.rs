use super::*;
use crate::testing::analyse;

const PROGRAM: &str = "composite twice(expression $e) { return $e + $e; }
composite pick(expression $o, attribute $a) { return $o.$a; }
const first = items |> f() as unused |> twice;
function outer(a, b) {
  const twice = 2;
  if (a) { return a as n |> g(#, late) as late |> pick(#, n); }
  keep(twice, #)
  return b |> (() => { use(#); other(); });
}
class Box {
  close() { 1 |> 2; }
  shut() { return [a, () => { b |> g() }, () => { c |> 3 }]; }
  async open() { return 1 |> await # |> keep(twice, #); }
}
def bill(price) = discount(20) as net | # a comment
  tax(rate = net)
last |> #.
";

/// Enough other code for an excerpt to be worthwhile.
fn padded(text: &str) -> String {
    format!("{text}\n;;;{}", format!("'{}';\n", " ".repeat(2000)).repeat(4))
}

fn whole(text: &str) -> Diagnosed {
    Diagnosed::Wholly(analyse(&padded(text)).into())
}

fn draft(text: &str, earlier: &Diagnosed) -> Option<Draft> {
    Draft::new(padded(text), earlier)
}

fn shown(draft: &Draft) -> Vec<String> {
    let show = |it: &Diagnostic| format!("{} {}", it.code.name(), &draft.text()[it.span.range()]);
    draft.diagnostics().iter().map(show).collect()
}

#[test]
fn the_excerpt_is_the_edited_code_with_what_is_around_it() {
    let excerpt = |before: &str| {
        let (before, after) = (before.replace('‸', ""), before.replace('‸', "x"));
        let changes = Changes::default().then(Change::between(&before, &after));
        Excerpt::new(&after, omissions::find(&analyse(&before), &changes)).text
    };
    assert_eq!(
        excerpt("a; b; if (c) { d; } function f() { e; g; h(‸); i; j; } k; l;"),
        ";if (c) { ;} function f() { ;g; h(x); i; ;} k; ;"
    );
    assert_eq!(
        excerpt("o = { a, b: 1, c: [1, 2, f(‸), 3], d, e };"),
        "o = { b: 1, c: [2, f(x), ], };"
    );
    assert_eq!(excerpt("a |> (() => { b; c; d(‸); })"), "a |> (() => { b; c; d(x); })");
    assert_eq!(excerpt("function f() { a; b; c; d(‸); e; g;"), "function f() { ;c; d(x); e; ;");
}

#[test]
fn errors_of_javascript_are_carried_over_until_the_text_parses() {
    assert_eq!(
        shown(&draft("let a, a; b |> g;", &whole("let a, a; b |> f;")).unwrap()),
        ["syntax a"]
    );
    let still = draft("c |> f; let a = 1    2;", &whole("b |> f; let a = 1    2;")).unwrap();
    assert_eq!(shown(&still), ["syntax 2"]);
    let mended = draft("c |> f; let a = 1 +   2;", &Diagnosed::InDraft(still.into())).unwrap();
    assert_eq!(shown(&mended), [""; 0]);
}

#[test]
fn a_syntax_error_stays_while_it_is_typed_in() {
    for [before, after, mended] in [
        ["s = 'hello", "s = 'hellé", "s = 'hellé'"],
        ["s = `a\nb", "s = `a\nbc", "s = `a\nbc`"],
        ["one(;", "one([;", "one([]);"],
    ] {
        let typed = draft(after, &whole(before)).unwrap();
        assert_eq!(Vec::from_iter(typed.diagnostics().iter().map(|it| it.code)), [Code::Syntax]);
        assert_eq!(shown(&typed).len(), 1);
        if let Some(mended) = draft(mended, &Diagnosed::InDraft(typed.into())) {
            assert_eq!(shown(&mended), [""; 0], "{before}");
        }
    }
}

#[test]
fn an_error_goes_when_the_place_that_explains_it_changes() {
    assert_eq!(shown(&draft("let ab; x; let a;", &whole("let a; x; let a;")).unwrap()), [""; 0]);
}

#[test]
fn plain_javascript_that_looks_like_a_topic_is_not_marked() {
    let script = crate::testing::analyse_as(Default::default(), &padded("x = yield"));
    let after = draft("x = yield % -2", &Diagnosed::Wholly(script.into())).unwrap();
    assert_eq!(shown(&after), [""; 0]);
}

#[test]
fn there_is_no_draft_that_would_flicker_or_mislead() {
    let between = "a |> f;\n".repeat(1000);
    assert!(draft(&format!("y;{between}y;"), &whole(&format!("x;{between}x;"))).is_none());
    assert!(draft("y; let q, q; y;", &whole("x; let q, q; x;")).is_none());
    assert!(draft("a = `;a |> 1; b; c; d; // `", &whole("a; b; c; d; // `")).is_none());
    assert!(draft("a |> (() => { f(#); })", &whole("(() => { f(#); })")).is_none());
}

#[test]
fn drafts_of_drafts_agree_with_the_whole_model() {
    const TYPED: [&str; 12] =
        ["", "x", "#", " |> f()", " as n", "()", ".", "é", "n, ", "twice", ";", "\n"];
    let sorted = |list: &[Diagnostic]| Verdict::new(list.to_vec(), Vec::new()).diagnostics;
    let mut compared = 0;
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut text, mut earlier) = (PROGRAM.to_owned(), whole(PROGRAM));
        for _ in 0..12 {
            // The uses of an edited composite, or of its name, are left to the whole analysis.
            let first = PROGRAM.find("const first").unwrap() + 1;
            let start = text.floor_char_boundary(random.usize(first..text.len()));
            let end = text.ceil_char_boundary(start + random.usize(..2));
            let edited = [&text[..start], random.choice(TYPED).unwrap(), &text[end..]].concat();
            let expected = analyse(&padded(&edited));
            // Only the whole analysis knows to say no more of a statement that oxc cannot parse.
            let is_refused =
                || expected.diagnostics().iter().any(|it| it.message.contains("xpected `"));
            if expected.model.tree.root().is_unparsed()
                || is_refused()
                || !edited.contains("  const twice = ")
            {
                continue;
            }
            earlier = match draft(&edited, &earlier) {
                Some(next) => {
                    let (found, expected) =
                        (&next.verdict.from_model, &expected.verdict().from_model);
                    assert!(
                        sorted(found) == sorted(expected),
                        "seed {seed}:\n{edited}\n{:?}",
                        shown(&next)
                    );
                    compared += 1;
                    Diagnosed::InDraft(next.into())
                }
                None => Diagnosed::Wholly(expected.into()),
            };
            text = edited;
        }
    }
    assert!(compared > 500, "{compared}");
}
