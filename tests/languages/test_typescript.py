import pytest

from tests.languages.links import imports_of, outline_of
from tests.languages.table import language_tests

SOURCE = """
    import type { Sku } from './sku';

    export type Size = 'small' | 'large' | (Boxed & Sealed);
    type Sizes = (Size | null)[];

    export enum Region {
      Europe = 1,
      Asia
    }

    export interface Store<out T> extends Source<T> {
      readonly name: string
      in?: T
      find(sku: Sku, near?: Region): T;
    }

    export function total(items: Item[]): number;
    export function total(items: Item[], ...more: Item[]): number {
      return (items as Priced[]).length;
    }

    @Component({ make: () => 1 })
    export abstract class Shelf<T> extends Base<T> implements Store<T> {
      @Input() label = 'shelf';
      private count = 0;

      constructor(readonly depth: number = 2) {
        super();
      }

      protected abstract load(): void;
    }

    export namespace tax {
      const base = 2;
      export const rate = (region: Region) => base;
    }

    declare module 'till' {
      function ring(): void;
    }
"""

SYMBOLS = [
    "TypeAlias Size public",
    "TypeAlias Sizes",
    "Enum Region public",
    "Constant Region.Europe public",
    "Constant Region.Asia public",
    "Interface Store public",
    "Field Store.name public",
    "Field Store.in public",
    "Method Store.find(sku, near?) public",
    "Function total(items) public",
    "Function total(items, *more) public",
    "Class Shelf public",
    "Field Shelf.label public",
    "Field Shelf.count",
    "Method Shelf.constructor(depth?) public",
    "Method Shelf.load() public",
    "Namespace tax public",
    "Constant tax.base",
    "Function tax.rate(region) public",
    "Namespace till public",
    "Function till.ring() public",
]

EDITS = {
    "a union": ("'large'", "'huge'", ["modified Size: body"]),
    "a wrapped union": (
        " 'small' | 'large' | (Boxed & Sealed)",
        '\n  | "small"\n  | "large"\n  | Boxed & Sealed',
        ["modified Size: format"],
    ),
    "brackets in a type": ("(Size | null)[]", "Size | null[]", ["modified Sizes: body"]),
    "a new case": ("Asia\n", "Asia,\n  Africa\n", ["added Region.Africa"]),
    "a case's value": ("Europe = 1", "Europe = 2", ["modified Region.Europe: body"]),
    "variance": ("<out T>", "<in out T>", ["modified Store: signature"]),
    "a new property": ("  find(", "  open: boolean;\n  find(", ["added Store.open"]),
    "a comma for a semicolon": ("Region): T;", "Region): T,", ["modified (module): format"]),
    "a required parameter": ("near?:", "near:", ["modified Store.find: signature"]),
    "one overload": ("[]): number;", "[]): bigint;", ["modified total: signature"]),
    "a cast": ("as Priced", "as Taxed", ["modified total: body"]),
    "a class's decorator": ("() => 1", "() => 2", ["modified Shelf: modifiers"]),
    "a field's decorator": ("@Input()", "@Input(true)", ["modified Shelf.label: modifiers"]),
    "visibility": ("private count", "public count", ["modified Shelf.count: modifiers"]),
    "a renamed class": ("class Shelf", "class Rack", ["modified Shelf -> Rack: name"]),
    "an interface": (
        "implements Store<T>",
        "implements Store<T>, Sized",
        ["modified Shelf: signature, relations", "Shelf +extends Sized"],
    ),
}

TestTypeScript = language_tests("shop.ts", SOURCE, SYMBOLS, EDITS)

TSX_SOURCE = """
    export const List = <T,>(props: Props<T>) => {
      const [open, setOpen] = useState<boolean>(false);
      const toggle = () => setOpen(!open);
      return <ui.Panel title='All' onClick={toggle}>Tea &amp; cake</ui.Panel>;
    };

    export default memo(List);
"""

TSX_SYMBOLS = ["Function List(props) public", "Function List.toggle()", "Constant default public"]

TSX_EDITS = {
    "a handler": ("!open", "true", ["modified List.toggle: body"]),
    "quotes": ("'All'", '"All"', ["modified List: format"]),
    "wrapped text": ("Tea &amp; cake", "\n  Tea &amp;\n  cake\n", ["modified List: format"]),
    "a space in text": ("Tea &amp;", "Tea&amp;", ["modified List: body"]),
    "a component": (
        "Tea &",
        "<Icon />Tea &",
        ["modified List: body, relations", "List +call Icon"],
    ),
}

TestTsx = language_tests("list.tsx", TSX_SOURCE, TSX_SYMBOLS, TSX_EDITS)

IMPORTS = {
    "import type { A } from 'm'": ["m A deferred"],
    "import { type A, b } from 'm'": ["m A deferred", "m b"],
    "export type { A } from 'm'": ["m A deferred exported"],
    "export type * from 'm'": ["m * exported"],
    "import all = require('m')": ["m as all"],
}


@pytest.mark.parametrize("source", IMPORTS)
def test_imports(source):
    assert imports_of("a.ts", source) == IMPORTS[source]


@pytest.mark.parametrize(
    ("source", "public"),
    [
        ("declare function f(): void", True),
        ("declare function f(): void; export {}", False),
        ("declare function f(): void; export = f", True),
        ("export declare const f: number", True),
        ("namespace n { function f() {} }; export function f() {}", False),
    ],
)
def test_ambient_declarations(source, public):
    chunk = next(c for c in outline_of("a.d.ts", source).chunks if c.name.endswith("f"))
    assert chunk.symbol.public == public
