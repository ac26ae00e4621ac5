//! TypeScript says the same of a pipeline as of the nested calls.

use std::collections::BTreeMap;

use crate::{editor::list, fixture::shop};

const CONFIG: &str = r#"{"compilerOptions": {"module": "nodenext", "target": "esnext", "strict": true,
  "allowJs": true, "checkJs": true, "noEmit": true, "noUnusedLocals": true, "isolatedModules": true,
  "verbatimModuleSyntax": true}}"#;

/// `show` takes nothing, so that each call of it is an error that spells a type.
const GLOBALS: &str = "\
declare function show(value: never): void;
declare function maybe(): string | undefined;
declare function box(): { item?: { size: number } };
declare function shape(): { kind: 'dot' } | { kind: 'line'; length: number };
declare function isText(value: unknown): value is string;
declare function assertText(value: unknown): asserts value is string;
declare function fail(message: string): never;
declare function same<T>(value: T): T;
declare function exact<const T>(value: T): T;
declare function both<A, B>(a: A, b: B): [A, B];
declare function onNumber<R>(handler: (value: number) => R): R;
declare function point(at: [number, number]): 'point';
declare function points(from: [number, number], to: [number, number]): 'points';
declare function options(given: { mode: 'on' | 'off'; done?(code: number): void }): 'options';
declare function parse<T>(text: string, other?: string): T;
declare function load<T>(text: string, other?: string): Promise<T>;
declare function over(value: 'a'): 1;
declare function over(value: string): 2;
declare function mapping<A, B>(change: (value: A) => B): (all: A[]) => B[];
declare function apply<A, B>(all: A[], operator: (all: A[]) => B): B;
declare function wantsDates(dates: Set<Date>): void;
declare function wantsDate(date: Date): void;
";

/// Each is the body of an async generator, in which `«pipeline ≡ nested»` gives the two forms.
const EITHER_LANGUAGE: &[&str] = &[
    // Generics and literals.
    "show(«[1] |> #.map(String) |> same |> #.at(0) ≡ same([1].map(String)).at(0)»)",
    "const a = «'a' |> same ≡ same('a')»; show([a, over(a)])",
    "const a = «'a' |> over ≡ over('a')»; show(a)",
    "const a = «({ a: [1, 'b'] }) |> exact ≡ exact({ a: [1, 'b'] })»; show(a)",
    "const a = «1 |> [#, 2] |> exact ≡ exact([1, 2])»; show(a)",
    "let a = «1 |> # ≡ 1»; show([a])",
    "const a = «maybe() |> both(#, #) ≡ both(maybe(), maybe())»; show(a)",
    "const a = «[new Date()] |> new Set ≡ new Set([new Date()])»; show(a)",
    // The type of a parameter reaches the stages before it.
    "const a = «(n => n.toFixed()) |> onNumber ≡ onNumber(n => n.toFixed())»; show(a)",
    "const a = «(n => [n]) |> same |> onNumber ≡ onNumber(same(n => [n]))»; show(a)",
    "show(«[1, 2] |> point ≡ point([1, 2])»)",
    "show(«[1, 2] |> points(#, #) ≡ points([1, 2], [1, 2])»)",
    "show(«[1, 2] |> (maybe() ? point(#) : 0) ≡ maybe() ? point([1, 2]) : 0»)",
    "show(«[1, 2] |> [0].map(() => point(#)) ≡ [0].map(() => point([1, 2]))»)",
    "show(«[1, 2] as to |> point |> [#, point(to)] ≡ [point([1, 2]), point([1, 2])]»)",
    "show(«1 |> [#, #] |> point ≡ point([1, 1])»)",
    "show(«Math.random() |> [#, #] |> point ≡ point([Math.random(), Math.random()])»)",
    "«({ mode: 'on', done(code) { show(code); } }) |> options ≡ options({ mode: 'on', done(code) { show(code); } })»",
    "«({ mode: 'on', extra: 1 }) |> options ≡ options({ mode: 'on', extra: 1 })»",
    "const a = «(n => n > 0) |> mapping |> apply([1], #) ≡ apply([1], mapping(n => n > 0))»; show(a)",
    "«[] |> new Set |> wantsDates ≡ wantsDates(new Set([]))»; show(1)",
    // The expected type reaches the last stage.
    "wantsDate(«'a' |> parse ≡ parse('a')»); show(1)",
    "wantsDate(«String(1) |> parse(#, #) ≡ parse(String(1), String(1))»); show(1)",
    "wantsDate(«String(1) |> await load(#, #) ≡ await load(String(1), String(1))»); show(1)",
    "onNumber(«String(1) |> (n => show([n, #])) ≡ n => show([n, String(1)])»)",
    // Narrowing.
    "let s = maybe(); if (s) show(«s |> [#] ≡ [s]»); s = ''",
    "let s = maybe(); if (s) show(«Math.random() |> [#, #, s] ≡ [1, 1, s]»); s = ''",
    "const b = box(); if (b.item) show(«Math.random() |> [#, #, b.item] ≡ [1, 1, b.item]»)",
    "let s = maybe(); if («s |> isText ≡ isText(s)») show(s); else show(s); s = ''",
    "const s = maybe(); if («s |> typeof # |> # === 'string' ≡ typeof s === 'string'») show(s)",
    "const s = maybe(); if («s |> # !== undefined && #.length > 1 ≡ s !== undefined && s.length > 1») show(s)",
    "const b = box(); if («b |> #.item |> # && #.size ≡ b.item && b.item.size») show(b.item)",
    "const s = shape(); switch («s |> #.kind ≡ s.kind») { case 'line': show(s); }",
    "const s = maybe(); const ok = «s |> isText ≡ isText(s)»; if (ok) show(s)",
    "const s = maybe(); «s |> assertText ≡ assertText(s)»; show(s)",
    "const s = maybe(); if (!s) «'none' |> fail ≡ fail('none')»; show(s)",
    "show([maybe()].filter(s => «s |> isText ≡ isText(s)»))",
    "show(«maybe() |> (# ? #.length : null) ≡ Math.random() ? Math.random() : null»)",
    "let s = maybe(); if (s) show(«s |> [0].map(() => #) ≡ [s]»); s = ''",
    "let s = maybe(); if (s) show(«s |> (s = undefined, [#]) ≡ [s]»)",
    "const s = maybe(); if («Math.random() |> # > 0 && # < 1 && isText(s) ≡ Math.random() > 0 && isText(s)») show(s)",
    "const s = maybe(); while («Math.random() |> [0].some(n => n > #) && s ≡ Math.random() && s») show(s)",
    "const f = (s = maybe()) => («Math.random() |> # * # > 0 && s ≡ Math.random() > 0 && s») ? [s] : 0; show(f)",
    // Assignment.
    "let a; «1 |> (a = [#]) ≡ a = [1]»; show(a)",
    "let a; «Math.random() |> (a = [#, #]) ≡ a = [1, 1]»; show(a)",
    "let a; show(«(a = maybe()) |> [a, #] ≡ [a = maybe(), a]»)",
    // `this`, `await` and `yield`.
    "show(new (class { n = 1; m() { return «this |> #.n |> [#, #, this.n] ≡ [this.n, this.n, this.n]»; } })().m())",
    "show(«Promise.resolve(1) |> await # |> [#] ≡ [await Promise.resolve(1)]»)",
    "let s = maybe(); if (s) show(«Promise.resolve(1) |> [await #, await (#), s] ≡ [1, 1, s]»); s = ''",
    "function* g() { return «1 |> (yield [#]) |> String ≡ String(yield [1])»; } show(g())",
    "function* g() { «Math.random() |> (yield [#, #]) ≡ yield [1, 1]»; } show(g())",
    "function* g() { «Math.random() |> (yield () => #) ≡ yield () => Math.random()»; } show(g())",
    "function* h() { yield 1; return 'a'; } show(«h() |> (yield* #) |> [0].map(() => #) ≡ [yield* h()]»)",
    // Nothing that is added is unused.
    "show(«maybe() as a |> String |> 1 + 1 + (a ?? '') ≡ 1 + 1 + (maybe() ?? '')»)",
    "«def f(n = 1) = [String, same] | exact\n ≡ function f(n = 1) { return exact([String(n), same(n)]); }\n» show(f)",
    "«def f(s = maybe()) = isText($$)\n ≡ function f(s = maybe()) { return isText(s); }\n» show([maybe()].filter(it => f(it)))",
];

const WITH_TYPES: &[&str] = &[
    "show(«'a' |> parse<Date> |> [#] ≡ [parse<Date>('a')]»)",
    "show(«[] |> new Set<Date> ≡ new Set<Date>([])»)",
    "show(«'a' |> parse as Date as day |> [#, day] ≡ [parse('a') as Date, parse('a') as Date]»)",
    "show(«[1, 'a'] as const |> same ≡ same([1, 'a'] as const)»)",
    "show(«[1, 'a'] |> # as const ≡ [1, 'a'] as const»)",
    "show(«1 |> [#, 'a'] as const |> #[1] |> over ≡ over(([1, 'a'] as const)[1])»)",
    "show(«maybe() |> [#, #] as const ≡ [maybe(), maybe()] as const»)",
    "show((«maybe() |> [#, 1] ≡ [maybe(), 1]») as const)",
    "show((«maybe() |> [#, #] ≡ [maybe(), maybe()]») as const)",
    "show(«[1, 2] |> # satisfies [number, number] |> same ≡ same([1, 2] satisfies [number, number])»)",
    "show(«maybe() |> #! |> [#] ≡ [maybe()!]»)",
    "show(«maybe() as s |> [#] as (typeof s)[] ≡ [maybe()]»)",
    "const day: Date = «'a' |> parse ≡ parse('a')»; show(day)",
    "const a: { n: number } = «1 |> ({ n: #, extra: 1 }) ≡ { n: 1, extra: 1 }»; show(a)",
    "let n: number; show(«1 |> # + n ≡ 1 + n»)",
    "let n: number; «Math.random() |> (n = # * #) ≡ n = 1»; show(n)",
    "class A { n: number; constructor() { «Math.random() |> (this.n = # * #) ≡ this.n = 1»; } } show(A)",
    "class A { s?: string; m() { if («this.s |> isText ≡ isText(this.s)») show(this.s); } } new A()",
    "function* g(): Generator<1, void, Date> { show(«Math.random() |> [#, #, yield 1] ≡ [1, 1, yield 1]»); } g()",
    "«def f<T>(all: readonly T[]) -> T | undefined = $$.at(0)\n ≡ function f<T>(all: readonly T[]): T | undefined { return all.at(0); }\n» show(f)",
    "«def f(a: list[int], b: dict[str, bool]) = both\n ≡ function f(a: number[], b: Record<string, boolean>) { return both(a, b); }\n» show(f)",
    "«def f(n: float) -> str = same\n ≡ function f(n: number): string { return same(n); }\n» show(f)",
    "«def f(s: str) -> Date = parse\n ≡ function f(s: string): Date { return parse(s); }\n» show(f)",
    "«async def f(s: str) -> Date = load\n ≡ async function f(s: string): Promise<Date> { return load(s); }\n» show(f)",
    "«def f({ n }: { n: int }) = both($$, n)\n ≡ function f({ n }: { n: number }) { return both({ n }, n); }\n» show(f)",
    "«def f(...all: int[]) = Math.max\n ≡ function f(...all: number[]) { return Math.max(...all); }\n» show(f)",
    "«def f(v: unknown) = isText\n ≡ function f(v: unknown) { return isText(v); }\n» show(f)",
];

fn form(case: &str, which: usize) -> String {
    let (before, rest) = case.split_once('«').unwrap();
    let (forms, after) = rest.split_once('»').unwrap();
    format!("{before}{}{after}", forms.split(" ≡ ").nth(which).unwrap())
}

#[track_caller]
fn assert_as_nested(cases: &[&str], [with_pipes, plain]: [&str; 2]) {
    let project = shop();
    project.write("tsconfig.json", CONFIG);
    project.write("cases/globals.d.ts", GLOBALS);
    for (index, case) in cases.iter().enumerate() {
        for (which, extension) in [with_pipes, plain].iter().enumerate() {
            let text = format!("export async function* f{index}() {{ {} }}\n", form(case, which));
            project.write(&format!("cases/{index}-{which}.{extension}"), text);
        }
    }
    let check = project.pipe_lsp(&["check", "--types", "--format", "json", "cases"]);
    let found = check.run().exits(1).json();
    let mut said = BTreeMap::<_, Vec<_>>::new();
    for it in list(&found).iter().filter(|it| it["code"] != "value-dropped") {
        let name = it["path"].as_str().unwrap().split(['/', '.']).nth(1).unwrap();
        said.entry(name).or_default().push(it["message"].as_str().unwrap());
    }
    let differences: Vec<_> = (cases.iter().enumerate())
        .filter_map(|(index, case)| {
            let [piped, nested] = [0, 1].map(|it| said.get(format!("{index}-{it}").as_str()));
            (piped != nested || nested.is_none())
                .then(|| format!("{case}\n  {piped:?}\n  {nested:?}"))
        })
        .collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn in_javascript() {
    let cast = "show(«/** @type {any} */ (1) |> [#] |> same ≡ same([/** @type {any} */ (1)])»)";
    assert_as_nested(&[EITHER_LANGUAGE, &[cast]].concat(), ["pipe", "js"]);
}

#[test]
fn in_typescript() {
    assert_as_nested(EITHER_LANGUAGE, ["tpipe", "ts"]);
}

#[test]
fn with_types_written() {
    assert_as_nested(WITH_TYPES, ["mts", "ts"]);
}
