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
  field = 1 |> 2;
  async open() { return 1 |> await # |> keep(twice, #); }
}
def bill(price) = discount(20) as net | # a comment
  tax(rate = net)
last |> #.
";

fn draft(text: &str, earlier: Earlier) -> Option<Draft> {
    Draft::new(text.to_owned(), &syntax::parse(text, None), earlier)
}

fn shown(draft: &Draft) -> Vec<String> {
    let show = |it: &Diagnostic| format!("{} {}", it.code.name(), &draft.text()[it.span.range()]);
    draft.diagnostics().iter().map(show).collect()
}

#[test]
fn only_the_edited_statement_is_read() {
    let program = |stage| format!("a |> f();\nfunction g() {{ b |> #; c |> {stage}; d |> #; }}\n");
    let draft = draft(&program("h()"), Earlier::Analysis(&analyse(&program("h")))).unwrap();
    assert_eq!(shown(&draft), ["topic-missing f()", "topic-missing h()"]);
    assert_eq!(draft.model.pipelines.len(), 1);
}

#[test]
fn errors_of_javascript_are_carried_over_until_the_text_parses() {
    let earlier = analyse("let a, a; b |> f;");
    assert_eq!(
        shown(&draft("let a, a; b |> g;", Earlier::Analysis(&earlier)).unwrap()),
        ["syntax a"]
    );
    let earlier = analyse("b |> f; let a = 1    2;");
    let still = draft("c |> f; let a = 1    2;", Earlier::Analysis(&earlier)).unwrap();
    assert_eq!(shown(&still), ["syntax 2"]);
    assert_eq!(shown(&draft("c |> f; let a = 1 +   2;", Earlier::Draft(&still)).unwrap()), [""; 0]);
}

#[test]
fn plain_javascript_that_looks_like_a_topic_is_not_marked() {
    let script = |text: &str| crate::testing::analyse_as(Default::default(), text);
    let after = draft("x = yield % -2", Earlier::Analysis(&script("x = yield"))).unwrap();
    assert_eq!(shown(&after), [""; 0]);
}

#[test]
fn a_long_replacement_gets_no_draft() {
    let between = "a |> f;\n".repeat(1000);
    let earlier = analyse(&format!("x;{between}x;"));
    assert!(draft(&format!("y;{between}y;"), Earlier::Analysis(&earlier)).is_none());
}

#[test]
fn drafts_of_drafts_agree_with_the_whole_model() {
    const TYPED: [&str; 10] = ["", "x", "#", " |> f()", " as n", "()", ".", "//", "n, ", "twice"];
    let mut compared = 0;
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let whole = analyse(PROGRAM);
        let (mut text, mut last) = (PROGRAM.to_owned(), None);
        for _ in 0..12 {
            // Not in a composite, whose uses elsewhere are left to the check of the whole file.
            let start = random.usize(PROGRAM.find("const first").unwrap() + 1..text.len());
            let mut edited = text.clone();
            edited.replace_range(start..start + random.usize(..2), random.choice(TYPED).unwrap());
            let expected = analyse(&edited);
            if expected.model.tree.root().is_unparsed() || !edited.contains("  const twice = ") {
                continue;
            }
            let earlier = last.as_ref().map_or(Earlier::Analysis(&whole), Earlier::Draft);
            let next = draft(&edited, earlier).unwrap();
            let sorted = |list: &[Diagnostic]| {
                let sorted = Verdict::new(list.to_vec(), Vec::new()).diagnostics;
                Vec::from_iter(sorted.iter().map(|it| (it.code, it.span.range())))
            };
            let expected = sorted(&expected.verdict().from_model);
            assert_eq!(sorted(&next.verdict.from_model), expected, "seed {seed}:\n{edited}");
            (text, last) = (edited, Some(next));
            compared += 1;
        }
    }
    assert!(compared > 1000, "{compared}");
}
