from tests.languages.table import language_tests

SOURCE = """
    using System.Linq;

    namespace Shop;

    public enum Region { Eu, Us = 4 }

    public interface IStore
    {
        int Count();
    }

    /// <summary>Holds things.</summary>
    public class Shelf : Base<int>, IStore
    {
        public const int Limit = 3;
        private readonly int _size;
        public int Size { get; private set; } = 1;
        public event Handler Taken { add { } remove { } }

        public Shelf(int size = 1) : base(size) { }

        #region Taking
        [Pure]
        public int Take(int sku) => Tax.Rate(sku);

        protected int Take(string name, out int left, params int[] rest)
        {
            var label = $"{name} in  all";
            int Twice(int n) => n + ++left;
            return 0;
        }
        #endregion

        internal int this[int slot] => slot;
        public static implicit operator int(Shelf shelf) => 0;
    }

    class Hidden
    {
        public void Run() { Step(1, 2, 3); }
    }
"""

SYMBOLS = [
    "Namespace Shop public",
    "Enum Shop.Region public",
    "Constant Shop.Region.Eu public",
    "Constant Shop.Region.Us public",
    "Interface Shop.IStore public",
    "Method Shop.IStore.Count() public",
    "Class Shop.Shelf public",
    "Constant Shop.Shelf.Limit public",
    "Field Shop.Shelf._size",
    "Field Shop.Shelf.Size public",
    "Field Shop.Shelf.Taken public",
    "Method Shop.Shelf.Shelf(size?) public",
    "Method Shop.Shelf.Take(sku) public",
    "Method Shop.Shelf.Take(name, left, *rest) public",
    "Function Shop.Shelf.Take.Twice(n)",
    "Method Shop.Shelf.this(slot)",
    "Method Shop.Shelf.operator(shelf) public",
    "Class Shop.Hidden",
    "Method Shop.Hidden.Run()",
]

TAKE = "modified Shop.Shelf.Take: "

EDITS = {
    "a constant": ("Limit = 3", "Limit = 4", ["modified Shop.Shelf.Limit: body"]),
    "the second overload": ("return 0", "return 1", [TAKE + "body"]),
    "space in a string": ("in  all", "in all", [TAKE + "body"]),
    "space that parts operators": (
        "+ ++left",
        "++ +left",
        ["modified Shop.Shelf.Take.Twice: body"],
    ),
    "a line break": ("sku) => Tax", "sku)\n        => Tax", [TAKE + "format"]),
    "an attribute": ("[Pure]", "[Obsolete]", [TAKE + "modifiers"]),
    "access": ("protected int", "private int", [TAKE + "modifiers"]),
    "out": ("out int", "ref int", [TAKE + "signature"]),
    "a base call": ("base(size)", "base(0)", ["modified Shop.Shelf.Shelf: body"]),
    "a comment": ("Holds", "Keeps", ["modified Shop.Shelf: doc"]),
    "a region": ("Taking", "Getting", ["modified Shop.Shelf: doc"]),
    "a new method": ("int Count();", "int Count();\n    void Put();", ["added Shop.IStore.Put"]),
    "a new class": ("class Hidden", "class Box { }\n\nclass Hidden", ["added Shop.Box"]),
    "a new enum member": ("Us = 4", "Us = 4, Uk", ["added Shop.Region.Uk"]),
    "a renamed class": ("Hidden", "Secret", ["modified Shop.Hidden -> Shop.Secret: name"]),
    "a call": (
        "Tax.Rate",
        "Fee<int>",
        [TAKE + "body, relations", "Shop.Shelf.Take +call Fee", "Shop.Shelf.Take -call Tax.Rate"],
    ),
    "a base": (
        "Base<int>, ",
        "",
        ["modified Shop.Shelf: signature, relations", "Shop.Shelf -extends Base"],
    ),
    "a using": (
        "System.Linq",
        "Io = System.IO",
        ["modified (module): body", "Shop.cs +import System.IO", "Shop.cs -import System.Linq"],
    ),
}

TestNamespaces = language_tests(
    "Shop.cs",
    "namespace Shop;\nclass Till { }\n",
    ["Namespace Shop public", "Class Shop.Till"],
    {"braces": (";\nclass Till { }", "\n{\n    class Till { }\n}", ["modified Shop: format"])},
)

TestCSharp = language_tests("Shop.cs", SOURCE, SYMBOLS, EDITS)

TestRecords = language_tests(
    "Shop.cs",
    """
    public record Item(string Sku, int Count = 1) : Thing(Sku)
    {
        private protected int Inner() => 1;
        protected internal int Outer() => 2;
    }
    public delegate void Handler(Item item);
    """,
    [
        "Class Item(Sku, Count?) public",
        "Method Item.Inner()",
        "Method Item.Outer() public",
        "TypeAlias Handler(item) public",
    ],
    {"a default": ("Count = 1", "Count", ["modified Item: signature"])},
)
