"""Valid JavaScript, TypeScript and Flow that the grammars reject as it is written.

In each form, `«a¦b»` is an edit in or beside the text that is mended.
"""

import re
import time

import pytest

from pairofcleats.extract.outline import extract
from pairofcleats.languages.catalog import language_of
from pairofcleats.languages.script import syntax
from tests.languages.table import describe
from tests.support.repos import brief

BOTH = [
    "class Lamp { static «accessor¦get» lit«¦() {}» }",
    "class Lamp { accessor «lit¦dim» = 1 }",
    "class Lamp { static accessor «lit¦dim» = 1 }",
    'export { a } from "./a" with { type: "«a b¦a  b»" };',
    "export * from './a' with { type: '«a b¦a  b»' };",
    'import «defer ¦»* as a from "./a";',
    'import «source ¦»a from "./a";',
    'import.«defer¦source»("./a");',
    'import { «typeof¦void» as a, null as b } from "./a";',
    "const a = «using¦unique»(b) + using.c;",
    "const a = b?.«5¦6»:1;",
    "const a = raw`\\«x¦u» ${b}`;",
]
JSX = [
    "const a = <p>Salt «&¦_» pepper && oil</p>;",
    "const a = <p>Salt &« ¦  »pepper</p>;",
    "const a = <p>It's {b.map((c) => <i>{c & 1} «&¦&&» d</i>)}</p>;",
    'const a = <a href="?b=1&c«¦ »" />;',
    "const a = `${<p>b «&¦_» c</p>}` + /[<'`]/.source + <p>&</p>;",
]
JAVASCRIPT = [
    "import a from './a' assert { type: '«a b¦a  b»' };",
    "export { a as «null¦void» };",
    'export * as «null¦true» from "./a";',
    "const a = <Fade «in¦_n»={b} />;",
    'const a = <Fade b="c" «in¦do» d />;',
    'const a = <var b="c" «class¦for»="d">e</var>;',
    "for («using¦const» a = b(); ; ) {}",
]
TYPESCRIPT = [
    "abstract class Lamp extends B { abstract «override ¦»lit: boolean }",
    "class Lamp { static «declare ¦»lit: boolean }",
    "class Lamp { «static ¦»[key: string]: 1 }",
    "export default «abstract ¦»class {}",
    "for («using¦const» a of b) {}",
    "async function f() { for («await ¦»using a of b) {} }",
    "«using¦const» a: Handle = open();",
    "export { «type¦_ype» };",
    'export «type ¦»* from "./a";',
    "import «type ¦»A = B.C;",
    '«export ¦»import A = require("./a");',
    "export default «¦async »function (a: 1): 1;\nexport default function (a) {}",
    "export default function <T>(a: T): { b: «1¦2» }\nexport default function (a) {}",
    "for (let i = 0; i < «unique¦keyof».length; i++) {}",
    "let as = 1\n«as¦_s» = 2",
    "interface Row {\n  a: 1\n  «in_use¦_n_use»: 1\n  in2?: 1\n  in: 1\n  instanceof: 1\n}",
    "interface Row {\n  a: 1\n  «abstract¦accessor»?: 1\n}",
    "interface Get {\n  <T>(a: T): T[]\n  // More.\n  <T>(a: T, b: «1¦2»): void\n  <T>(): T\n}",
    "interface Box<«in¦out» T, in out U> {}",
    "type Pair = [«string¦symbol»: 1, new?: 2];",
    "type Keys = keyof «readonly ¦»[1];",
    "type Rows = import('./«a b¦a  b»').Row[];",
    'type Rows = import("./a").Rows<«1¦2»> | keyof import("./a").Row;',
    "const a = load<typeof import('./«a b¦a  b»')>();",
    "const a = check<['«a b¦a  b»'?]>(b);",
    "const a = check<<T extends object>(b?: T) => '«a b¦a  b»'>(c, 1);",
    "const a = query<{ id: '«a b¦a  b»' }>`c`;",
    "const a = query<Row[]>`«c d¦c  d» ${e}`;",
    'declare module "a" { global { var «b¦c»: 1 } }',
]
FLOW = [
    "function f<T: «Row¦Cell» = Row, +U>(a: ?T): %checks { return !!a; }",
    "function f<T«:¦ =» Row>(a: T, b: Map<>) {}",
    "type A = {| «+¦-»b: 1, ...C, [?string]: 2, @@iterator(): D |};",
    "type A = { b: 1, «...¦___» };",
    "type A = { ...«B¦C», ... };",
    "type A = (string, Map<'«a b¦a  b»', 1>, ...Array<B>) => void;",
    "type A = ('«a b¦a  b»') => void;",
    "type A = «?¦»() => void;",
    "type A = B «=>¦|» C;",
    "type A = «(B => C)¦B => C» | D;",
    "type A = «(?() => B)¦?() => B» | C;",
    "type A = B«?.¦»['c'];",
    "type A = «interface ¦»{ b(string): void };",
    "type A = component(b: «1¦2», ...C) renders D;",
    "export «opaque ¦»type A = string;",
    "opaque type A«: string¦» = string;",
    "declare opaque type A<«T¦U»>;",
    "«declare ¦»export function f(a: 1): void;",
    "declare export default («string¦number») => void;",
    "declare class A extends B mixins «C¦D» { static +e: 1; (f: 1): 2 }",
    "declare module.exports: { ...«A¦B» };",
    "class A<-T> extends B<> { «+¦-»c: T; static +d: ?() => void = null; }",
    "enum A of «string¦symbol» { B, ... }",
    "for (const a: «B¦C» of d) {}",
    "const a = b ? (c: ?() => «D¦E») : f.map((g): G => g);",
    "const a = <T: B>(c: T): T => <p>d «&¦_» {(e: { ... })}</p>;",
    "component Card('«a b¦a  b»' as c: string, ...d: E) renders? F { return <F />; }",
    "export hook use«Tick¦Tock»(a: 1): B => C { return a; }",
    "const a = match (b) { '«a b¦a  b»' | 2 => 1, { c: const d } => d, _ => 3 };",
    "match (b) { «1¦2» => { c(); } _ => { d(); } }",
    "const a = { match(b) { return (c: { +d: «1¦2» }); } };",
]
FORMS = [
    *(("a.js", "", form) for form in BOTH + JSX + JAVASCRIPT),
    *(("a.ts", "", form) for form in BOTH + TYPESCRIPT),
    *(("a.tsx", "", form) for form in JSX + TYPESCRIPT),
    *(("a.js", "// @flow\n", form) for form in FLOW + JSX),
]
# What looks like the forms above, and needs no mending.
BYSTANDERS = """
function near(a, b) {
  const unique = a < b.length && b > (a & 1) ? /[&<'"]/ : { in: 1, abstract: 2, default: 3 };
  return [unique, `import defer * as ${a} & b`, "static accessor c", import("./c").then(b)];
}
class Far { static size = 1; match(a) { return a ? -1 : +1; } }
"""


def sides(form):
    return [re.sub("«(.*?)¦(.*?)»", side, form) + "\n" for side in (r"\1", r"\2")]


def outline(path, text):
    return extract(text.encode(), language_of(path))


def bystanders(found):
    return [
        (c.name, c.symbol.fingerprints) for c in found.chunks if c.name.startswith(("near", "Far"))
    ]


@pytest.mark.parametrize(("path", "mark", "form"), FORMS)
def test_a_form_parses_and_leaves_its_neighbours_as_they_were(path, mark, form):
    clean = bystanders(outline(path, mark + BYSTANDERS))
    assert len(clean) >= 4
    for text in sides(form):
        mended = outline(path, f"{mark}{BYSTANDERS}{text}")
        assert mended.parse_error is None
        assert bystanders(mended) == clean


def test_no_edit_to_mended_text_is_hidden(changed):
    old, new = (
        {f"{at}/{path}": mark + sides(form)[side] for at, (path, mark, form) in enumerate(FORMS)}
        for side in (0, 1)
    )
    seen = {event["file"] for event in changed(old, new, "--ignore-cosmetic")}
    assert [old[path] for path in old.keys() - seen] == []


def test_flow_gives_the_symbols_that_typescript_would():
    source = """/** @flow strict */
export opaque type Id: string = string;
export interface Sized { +size: number; grow(number): void }
export class Bag<+T: { ... }> { +items: Array<T>; each(visit: T => mixed, limit?: number) {} }
export component Row(label: string) { return <b>{label}</b>; }
export hook useBag(id: Id) {}
declare export function count(bag: Bag<>): number;
"""
    assert [describe(chunk) for chunk in outline("a.js", source).chunks[1:]] == [
        "TypeAlias Id public",
        "Interface Sized public",
        "Field Sized.size public",
        "Method Sized.grow(number) public",
        "Class Bag public",
        "Field Bag.items public",
        "Method Bag.each(visit, limit?) public",
        "Function Row(label) public",
        "Function useBag(id) public",
        "Function count(bag) public",
    ]


def test_a_mark_of_variance_belongs_to_its_field(changed):
    old, new = (f"// @flow\nclass Bag {{\n  {mark}size: number;\n}}\n" for mark in "+-")
    assert brief(changed({"a.js": old}, {"a.js": new})) == ["modified Bag.size: signature"]


def test_overloads_of_a_default_export_are_named_as_it_is():
    source = "export default function (a: 1): 1;\nexport default function (b) {}\n"
    found = outline("a.ts", source)
    assert [describe(chunk) for chunk in found.chunks[1:]] == [
        "Function default(a) public",
        "Function default(b) public",
    ]
    assert found.exports == (("default", "default"),)


def test_a_mended_type_still_imports_its_module():
    source = "type A = import('./a').B[];\nconst c = load<typeof import('./d')>();\n"
    assert [each.module for each in outline("a.ts", source).imports] == ["./a", "./d"]


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("a.js", "function f(a: number) {}"),
        ("a.js", "const note = '@flow';\nfunction f(a: number) {}"),
        ("a.js", "// @flow\ntype A = (string, => void;"),
        ("a.js", "// @flow\ntype A = { +b: "),
        ("a.js", "const a = <p>b & c;"),
        ("a.ts", "const a = query<{ id: ; }>`c`;"),
        ("a.ts", "interface A {\n  <T>(a: T): T\n  <T>(a: T: T\n}"),
    ],
)
def test_broken_code_is_still_an_error(path, text):
    assert outline(path, text).parse_error


@pytest.mark.parametrize("piece", ["a<", "(a: ", "<a>{", "`${", "=/[", "match(a){b,", "import "])
def test_mending_stays_quick_on_text_that_never_closes(piece):
    started = time.process_time()
    for each in (syntax.TSX, syntax.JAVASCRIPT.dialect.syntax):
        text = piece.encode() * 4000
        assert {len(attempt) for attempt in each.attempts(text)} == {len(text)}
    assert time.process_time() - started < 10
