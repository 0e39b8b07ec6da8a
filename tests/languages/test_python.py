from tests.languages.table import language_tests

SOURCE = '''
    """The shop."""

    import math
    from typing import TYPE_CHECKING

    from .tax import rate_for

    __all__ = ["LIMIT", "Shelf", "total"]

    LIMIT = 0xFF

    if TYPE_CHECKING:
        Price = int


    def total(items, /, region="eu", *more, exact, **rest):
        """Adds up."""
        amount = 0
        for item in items:
            if item.taxed:
                amount += 1
                amount += item.price * (1 + rate_for(region))
        return math.ceil(amount), f"{amount+1} in  all"


    def helper():
        def inner(key):
            return table[key,]

        # A remark.
        return inner


    class Shelf(Base):
        size: int = 3

        @property
        def count(self):
            return self._count

        @count.setter
        def count(self, value):
            self._count = value

        async def _take(self, sku):
            return await self.store.take(sku, 'now')
'''

SYMBOLS = [
    "Constant __all__",
    "Constant LIMIT public",
    "Constant Price",
    "Function total(/items, region?, *more, :exact, **rest) public",
    "Function helper()",
    "Function helper.inner(key)",
    "Class Shelf public",
    "Constant Shelf.size public",
    "Method Shelf.count(self) public",
    "Method Shelf.count(self, value) public",
    "Method Shelf._take(self, sku)",
]

BODY, FORMAT = ["modified total: body"], ["modified total: format"]

EDITS = {
    "a constant": ("0xFF", "0xFE", ["modified LIMIT: body"]),
    "a number's case": ("0xFF", "0xff", ["modified LIMIT: format"]),
    "a dedent": ("            amount += item", "        amount += item", BODY),
    "space in a string": ("in  all", "in all", BODY),
    "brackets that matter": ("(1 + rate_for(region))", "1 + rate_for(region)", BODY),
    "a line break that ends a statement": ("amount += 1\n", "amount\n            +1\n", BODY),
    "brackets for wrapping": ("amount = 0", "amount = (\n        0\n    )", FORMAT),
    "brackets around a tuple": (
        'math.ceil(amount), f"{amount+1} in  all"',
        '(\n        math.ceil(amount),\n        f"{amount+1} in  all",\n    )',
        FORMAT,
    ),
    "a backslash": ("amount = 0", "amount = \\\n        0", FORMAT),
    "code in an f-string": ("amount+1", "amount + 1", FORMAT),
    "a string split in two": ('} in  all"', '} in" "  all"', FORMAT),
    "a wrapped signature": (
        'region="eu", *more, exact, **rest',
        "\n  region='eu', *more, exact, **rest,\n",
        FORMAT,
    ),
    "quotes": ("'now'", '"now"', ["modified Shelf._take: format"]),
    "a one-element tuple": ("key,]", "key]", ["modified helper.inner: body"]),
    "a docstring": ("Adds up.", "Sums.", ["modified total: doc"]),
    "a new docstring": ("(Base):\n", '(Base):\n    """Holds."""\n\n', ["modified Shelf: doc"]),
    "a comment": ("A remark", "A note", ["modified helper: doc"]),
    "a comment outside": (
        "import math\n",
        "import math  # Rounding.\n",
        ["modified (module): doc"],
    ),
    "a comment on a decorator": ("@property", "@property  # Cheap.", ["modified Shelf.count: doc"]),
    "a decorator": ("@property", "@cached_property", ["modified Shelf.count: modifiers"]),
    "async": ("async def", "def", ["modified Shelf._take: modifiers"]),
    "a default": ('"eu"', '"us"', ["modified total: signature"]),
    "an annotation": ("size: int", "size: float", ["modified Shelf.size: signature"]),
    "a getter": ("return self._count", "return 0", ["modified Shelf.count: body"]),
    "a new method": (
        "    @property",
        "    def put(self): ...\n\n    @property",
        ["added Shelf.put"],
    ),
    "a call": (
        "math.ceil",
        "round",
        ["modified total: body, relations", "total +call round", "total -call math.ceil"],
    ),
    "a base": (
        "(Base)",
        "(abc.ABC)",
        ["modified Shelf: signature, relations", "Shelf +extends abc.ABC", "Shelf -extends Base"],
    ),
    "an import": (
        "from .tax import rate_for",
        "from . import rates",
        ["modified (module): body", "shop.py +import .rates", "shop.py -import .tax"],
    ),
    "a wrapped import": (
        "import rate_for",
        "import (\n    rate_for,\n)",
        ["modified (module): format"],
    ),
    "a definition moved past a statement": (
        "import math\nfrom typing import TYPE_CHECKING\n\nfrom .tax import rate_for\n\n"
        '__all__ = ["LIMIT", "Shelf", "total"]\n',
        '__all__ = ["LIMIT", "Shelf", "total"]\n'
        "import math\nfrom typing import TYPE_CHECKING\n\nfrom .tax import rate_for\n\n",
        ["modified (module): body"],
    ),
}

TestPython = language_tests("shop.py", SOURCE, SYMBOLS, EDITS)
