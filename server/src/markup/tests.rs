use super::{Foreign, Framework};
use crate::{syntax::Grammar, testing::marked};

/// The marks are around each script's content, and each stray `|>`.
#[track_caller]
fn finds(framework: Framework, source: &str) {
    let source = marked(source);
    let outline = framework.outline(&source.text);
    let mut found: Vec<_> =
        outline.scripts.iter().map(|it| it.0).chain(outline.stray_pipes).collect();
    found.sort();
    assert_eq!(found, source.spans, "{}", source.text);
}

#[test]
fn only_a_components_own_scripts_are_modules() {
    for framework in [Framework::Vue, Framework::Svelte] {
        for source in [
            "<script>«a»</script>\n<script setup>«b»</script >",
            "<!-- <script>a</script> --><script>«'<!-- </scripts>'»</script>",
            "<script lang='ts' generic=\"T extends A<B>, U = { a: '}' }\">«a»</script>",
            "<script type=\"application/ld+json\">{\"a\": |> }</script><script type=module>«»</script>",
            "<template><template><br></template><script>a</script></template><script>«b»</script>",
            "<template><p title=\"</template><script>\">é</p></template><script>«b»</script>",
            "<style>a::after { content: '<script>' }</style><script>«unclosed»",
            "<script lang=coffee>a «|>» b</script>",
        ] {
            finds(framework, source);
        }
    }
    finds(
        Framework::Vue,
        "<script src='a.js' /><docs><script>a</script></docs><script>«b»</script>",
    );
    finds(Framework::Vue, "<template lang=pug>p <a {{ a «|>» b }}</template><script>«b»</script>");
    finds(Framework::Svelte, "<svelte:head><script>a</script></svelte:head><script>«b»</script>");
    finds(
        Framework::Svelte,
        "{#if a < b}<script>a</script>{/if}<ul><li>a</ul><script>«b»</script>",
    );
    finds(
        Framework::Svelte,
        "{@html `<script>${'}'}</script>`}<Script>a</Script><script>«b»</script>",
    );
    finds(Framework::Svelte, "<a on:click={() => a > b} /><p>it's<div></div><script>«b»</script>");
}

#[test]
fn a_pipe_is_stray_only_in_an_expression() {
    finds(
        Framework::Vue,
        r#"<template><p title="a |> b" :a="a «|>» b |> c" @b='"|>"' v-if="`|> ${a «|>» b}`">
        a |> b {{ '|>' }} {{ a «|>» b }} {{ /a|>/.test(a) /* |> */ }} <!-- {{ a |> b }} -->
        <i v-pre><i></i>{{ a |> b }}</i></p></template><i18n>{{ a |> b }}</i18n>"#,
    );
    finds(
        Framework::Svelte,
        r#"<p title="a |> {a «|>» b}" {...a «|>» b} b={"|>"}>a |> b {'}|>'} {a / b «|>» c / d}</p>
        {#each a «|>» b as c}{/each}<textarea>|> {a «|>» b}</textarea><style>a { b: |> }</style>"#,
    );
}

#[test]
fn lang_chooses_the_grammar() {
    use Grammar::*;
    let grammars = |framework: Framework, text| -> Vec<_> {
        framework.outline(text).scripts.iter().map(|it| it.1).collect()
    };
    let text = "<script lang=ts></script><script></script>";
    assert_eq!(grammars(Framework::Vue, text), [TypeScript, JavaScript]);
    assert_eq!(grammars(Framework::Svelte, text), [TypeScript, TypeScript]);
    assert_eq!(grammars(Framework::Vue, "<script lang='tsx' type='module'></script>"), [Tsx]);
}

#[test]
fn other_files_have_a_pipe_only_in_their_code() {
    use Foreign::*;
    for (kind, with, without) in [
        (Html, "<SCRIPT>a |> b</SCRIPT>", "<pre>{a |> b}</pre><script>'|>' // |>\n</script>"),
        (Html, "<a onclick='a |> b'>", "<script type='text/plain'>a |> b</script>"),
        (Astro, "---\na |> b\n---\n", "---\n'|>'\n---\n<p>a |> b</p>"),
        (Astro, "<p>{a |> b}</p>", "<style>a { b: |> }</style>"),
        (Mdx, "export const a = b\n  |> c\n", "import a from 'a'\n\nUse |> or `{a |> b}`."),
        (Mdx, "Sum: {a |> b}", "```js\nexport const a = {b: c |> d}\n```\n"),
        (Coffee, "a = b |> c", "# |>\n###\n|>\n###\na = '|>' + \"\"\"\n|>\"\"\""),
    ] {
        assert!(kind.has_pipe(with), "{with}");
        assert!(!kind.has_pipe(without), "{without}");
    }
}

#[test]
fn any_text_gets_spans_that_are_in_it() {
    let pieces: Vec<_> =
        "<script>,</script>,<template>,</template>,<textarea>,<p ,<,>,/,{,},{{,}},\",',`,\
        ${,\\,=,é,😀,\n,|>,<!--,-->,#,/*, v-pre, :a,---,a"
            .split(',')
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let text: String =
            (0..random.usize(..16)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        for outline in [Framework::Vue, Framework::Svelte].map(|it| it.outline(&text)) {
            let mut spans = outline.scripts.iter().map(|it| &it.0).chain(&outline.stray_pipes);
            assert!(spans.all(|it| text.get(it.range()).is_some()), "{text}");
        }
        for kind in [Foreign::Html, Foreign::Astro, Foreign::Mdx, Foreign::Coffee] {
            assert!(!kind.has_pipe(&text) || text.contains('|'), "{text}");
        }
    }
}
