import pytest

from tests.languages.links import imports_of, outline_of
from tests.languages.table import describe, language_tests

SOURCE = """
    import { rateFor } from './tax';

    export const LIMIT = 0xFF;
    let opened;

    /** Adds up. */
    export function total(items, region = 'eu', ...more) {
      let amount = 0;
      const round = (value) => Math.ceil(value);
      for (let at = 0; at < items.length; ) {
        amount += items[at++].price * (1 + rateFor(region));
      }
      watch({ onChange() {}, label: `in 'all'  ${amount}` });
      window.onload = () => ({});
      return round(amount);
    }

    const tools = {
      pack(box) {},
      'un-pack': async (box, lid) => box?.lid.open,
      sizes: { largest() {} },
    };

    export default class Shelf extends Base {
      static #count = 0;
      onTake = (event) => this.take(event.sku);

      get size() {
        return this.items.length;
      }

      set size(value) {}

      @logged
      async take(sku) {
        const found = this.items.find((item) => item.sku === sku);
        return found ?? new Missing();
      }

      [Symbol.for('peek')]() {}
    }

    export const Label = ({ text }) => <b>Now, <i>{text}</i> in stock</b>;

    describe('total', () => {
      const make = () => [];
      it('adds up', () => expect(total(make())).toBe(0));
    });
"""

SYMBOLS = [
    "Constant LIMIT public",
    "Constant opened",
    "Function total(items, region?, *more) public",
    "Function total.round(value)",
    "Constant tools",
    "Method tools.pack(box)",
    "Method tools.un-pack(box, lid)",
    "Field tools.sizes",
    "Method tools.sizes.largest()",
    "Class Shelf public",
    "Field Shelf.#count",
    "Method Shelf.onTake(event) public",
    "Method Shelf.size() public",
    "Method Shelf.size(value) public",
    "Method Shelf.take(sku) public",
    'Method Shelf.[Symbol.for("peek")]() public',
    "Function Label() public",
    'Test "total"',
    'Test "total"."adds up"',
]

BODY, FORMAT = ["modified total: body"], ["modified total: format"]

EDITS = {
    "a constant": ("0xFF", "0xFE", ["modified LIMIT: body"]),
    "a number's case": ("0xFF", "0xff", ["modified LIMIT: format"]),
    "an octal number": ("amount = 0", "amount = 010", BODY),
    "a default": ("'eu'", "'us'", ["modified total: signature"]),
    "quotes": ("'eu'", '"eu"', FORMAT),
    "quotes in a computed name": (
        "'peek'",
        '"peek"',
        ['modified Shelf.[Symbol.for("peek")]: format'],
    ),
    "quotes in a template": ("in 'all'", 'in "all"', BODY),
    "space in a template": ("  ${amount}", " ${amount}", BODY),
    "a quoted key": ("label:", "'label':", FORMAT),
    "no semicolon": ("(region));", "(region))", FORMAT),
    "a semicolon in a loop's head": ("; at < items.length; )", "; ; at < items.length)", BODY),
    "a line break after return": ("return round", "return\n  round", BODY),
    "brackets that matter": ("(1 + rateFor(region))", "1 + rateFor(region)", BODY),
    "brackets around an object": ("({});", "{};", BODY),
    "brackets that end a chain": (
        "box?.lid.open",
        "(box?.lid).open",
        ["modified tools.un-pack: body"],
    ),
    "brackets for wrapping": ("round(amount);", "(\n    round(amount)\n  );", FORMAT),
    "brackets around a parameter": ("(item) =>", "item =>", ["modified Shelf.take: format"]),
    "wrapped parameters": (
        "(box, lid)",
        "(\n    box,\n    lid,\n  )",
        ["modified tools.un-pack: format"],
    ),
    "a comment": ("Adds up", "Sums", ["modified total: doc"]),
    "a decorator": ("@logged", "@timed", ["modified Shelf.take: modifiers"]),
    "export": ("export function", "function", ["modified total: modifiers"]),
    "a getter": ("this.items.length", "0", ["modified Shelf.size: body"]),
    "a new method": ("  set size", "  put() {}\n\n  set size", ["added Shelf.put"]),
    "a new field": ("  onTake", "  full = false;\n  onTake", ["added Shelf.full"]),
    "a new method of an object": ("{} },\n", "{} },\n  seal() {},\n", ["added tools.seal"]),
    "a new constant": ("let opened;", "let opened;\nconst TAX = 2;", ["added TAX"]),
    "a renamed class": ("class Shelf", "class Rack", ["modified Shelf -> Rack: name"]),
    "a base": (
        "extends Base",
        "extends ui.Box",
        ["modified Shelf: signature, relations", "Shelf +extends ui.Box", "Shelf -extends Base"],
    ),
    "an import": (
        "./tax",
        "./rates",
        ["modified (module): body", "shop.js +import ./rates", "shop.js -import ./tax"],
    ),
    "wrapped JSX": (
        "<b>Now, <i>{text}</i> in stock</b>",
        '(\n  <b>\n    Now,{" "}\n    <i>{text}</i> in\n    stock\n  </b>\n)',
        ["modified Label: format"],
    ),
    "a space in JSX": ("Now, <i>", "Now,<i>", ["modified Label: body"]),
    "a line break that drops a space in JSX": ("Now, <i>", "Now,\n<i>", ["modified Label: body"]),
    "a semicolon in JSX": ("in stock", "in stock;", ["modified Label: body"]),
    "a component": (
        "<i>{text}</i>",
        "<Em>{text}</Em>",
        ["modified Label: body, relations", "Label +call Em"],
    ),
    "a test": ("toBe(0)", "toBe(1)", ['modified "total"."adds up": body']),
}

TestJavaScript = language_tests("shop.js", SOURCE, SYMBOLS, EDITS)

COMMON_SOURCE = """
    var tax = require('./tax');
    var shop = exports = module.exports = {};

    exports.LIMIT = 3;
    exports.Shelf = Shelf;
    exports.total = exports.sum = function (items) {};

    shop.open = function open(hour) {};

    function Shelf() {
      this.reset = function () {};
    }

    Shelf.prototype.take = function (sku) {};

    Object.assign(Shelf.prototype, { put(item) {} });

    getter(shop, 'hours', function hours() {
      return 8;
    });

    function Box() {}

    Box.prototype = {
      seal: function () {},
    };
"""

COMMON_SYMBOLS = [
    "Constant shop public",
    "Constant LIMIT public",
    "Function total(items) public",
    "Method shop.open(hour) public",
    "Function Shelf() public",
    "Function Shelf.reset()",
    "Method Shelf.take(sku) public",
    "Method Shelf.put(item) public",
    "Function hours()",
    "Function Box()",
    "Method Box.seal()",
]

COMMON_EDITS = {
    "a method made static": (
        "Shelf.prototype.take",
        "Shelf.take",
        ["modified Shelf.take: signature"],
    ),
    "a new export": ("exports.LIMIT", "exports.close = () => {};\nexports.LIMIT", ["added close"]),
    "a new method": ("function () {},\n", "function () {},\n  open() {},\n", ["added Box.open"]),
    "a function that is passed on": ("return 8", "return 9", ["modified hours: body"]),
    "brackets around an assignment": (
        "exports = module.exports = {}",
        "(exports = module.exports = {})",
        ["modified shop: format"],
    ),
}

TestCommonJS = language_tests("shop.cjs", COMMON_SOURCE, COMMON_SYMBOLS, COMMON_EDITS)

IMPORTS = {
    "import 'm'": ["m"],
    "import a, * as all from 'm'": ["m as all", "m default as a"],
    "import { a, b as c, default as d } from 'm'": ["m a", "m b as c", "m default as d"],
    "export { a as b, default } from 'm'": ["m a as b exported", "m default exported"],
    "export { a as default } from 'm'": ["m a as default exported"],
    "export * from 'm'": ["m * exported"],
    "export * as all from 'm'": ["m as all exported"],
    "const all = require('m')": ["m as all"],
    "const { a, b: c } = require('m')": ["m a", "m b as c"],
    "const b = require('m').a": ["m a as b"],
    "module.exports = require('m')": ["m * exported"],
    "module.exports = { ...require('m') }": ["m * exported"],
    "exports.b = require('m').a": ["m a as b exported"],
    "function f() { require('m') }": ["m in f deferred"],
    "const { a } = await import('m')": ["m a deferred"],
}


@pytest.mark.parametrize("path", ["a.js", "a.ts"])
@pytest.mark.parametrize("source", IMPORTS)
def test_imports(path, source):
    assert imports_of(path, source) == IMPORTS[source]


# For each source: its symbols, and each exported name with its name in the file.
EXPORTS = {
    "function f() {}": (["Function f()"], None),
    "export const a = 1, b = 2": (["Constant a public", "Constant b public"], {"a": "a", "b": "b"}),
    "export const { a, b: c } = x": (
        ["Constant a public", "Constant c public"],
        {"a": "a", "c": "c"},
    ),
    "function f() {}; export { f as g }": (["Function f() public"], {"g": "f"}),
    "function f() {}; export { f as default }": (["Function f() public"], {"default": "f"}),
    "function f() {}; export default f": (["Function f() public"], {"default": "f"}),
    "function f() {}; export { f } from 'm'": (["Function f()"], {}),
    "export default function f() {}": (["Function f() public"], {"default": "f"}),
    "export default (a) => a": (["Function default(a) public"], {"default": "default"}),
    "export default class {}": (["Class default public"], {"default": "default"}),
    "export default 1": (["Constant default public"], {"default": "default"}),
    "export default { f() {} }": (
        ["Constant default public", "Method default.f() public"],
        {"default": "default"},
    ),
    "export const a = make({ f() {} })": (["Constant a public", "Method a.f()"], {"a": "a"}),
    "module.exports = function f() {}": (["Function f() public"], {"default": "f"}),
    "module.exports = class A {}": (["Class A public"], {"default": "A"}),
    "exports = module.exports = () => {}": (["Function default() public"], {"default": "default"}),
    "module.exports = make()": (["Constant default public"], {"default": "default"}),
    "var f = (module.exports = function () {})": (["Function f() public"], {"default": "f"}),
    "module.exports = { a, b: c, f() {}, n: 1 }": (
        ["Function f() public", "Constant n public"],
        {"a": "a", "b": "c", "f": "f", "n": "n"},
    ),
    "exports.a = exports.b = void 0; exports.a = c": ([], {"a": "c"}),
}


@pytest.mark.parametrize("path", ["a.js", "a.ts"])
@pytest.mark.parametrize("source", EXPORTS)
def test_exports(path, source):
    symbols, exports = EXPORTS[source]
    outline = outline_of(path, source)
    assert [describe(chunk) for chunk in outline.chunks[1:]] == symbols
    assert outline.exports == (None if exports is None else tuple(sorted(exports.items())))
