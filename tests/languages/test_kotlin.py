from tests.languages.table import language_tests

SOURCE = '''
    package shop

    import tax.Rates

    const val LIMIT = 3

    typealias Price = Long

    enum class Region {
        EU,
        US,
    }

    @DslMarker
    annotation class ShopDsl

    @ShopDsl
    interface Store

    /** Holds things. */
    class Shelf : Base(), Store {
        private var size: Int = 0
        val free: Int
            get() {
                val used = 1
                return size - used
            }

        init {
            val local = 1
        }

        constructor(size: Int) : this(size, 0)

        @Throws(Empty::class)
        fun take(sku: Int): Int = Rates.of(sku)

        protected fun take(vararg names: String, count: Int = 1, done: () -> Unit) {
            log("in  all")
            val text = """
                Taken.
            """.trimIndent()
            val raw = """
                Kept.
            """
        }

        internal fun tidy() {}

        companion object {
            fun open() = 1
        }
    }

    fun List<Shelf>.total() = 0

    private val hook = object : Store {
        val inner = 1
    }
'''

SYMBOLS = [
    "Constant LIMIT public",
    "TypeAlias Price public",
    "Enum Region public",
    "Constant Region.EU public",
    "Constant Region.US public",
    "Class ShopDsl public",
    "Interface Store public",
    "Class Shelf public",
    "Constant Shelf.size",
    "Constant Shelf.free public",
    "Method Shelf.constructor(size) public",
    "Method Shelf.take(sku) public",
    "Method Shelf.take(*names, count?, done) public",
    "Method Shelf.tidy()",
    "Class Shelf.companion public",
    "Method Shelf.companion.open() public",
    "Method List.total() public",
    "Constant hook",
]

TAKE = "modified Shelf.take: "

EDITS = {
    "a constant": ("LIMIT = 3", "LIMIT = 4", ["modified LIMIT: body"]),
    "a local in a getter": ("used = 1", "used = 2", ["modified Shelf.free: body"]),
    "the second overload": ("in  all", "in all", [TAKE + "body"]),
    "a line break that ends a statement": (
        'log("in',
        'log\n("in',
        [TAKE + "body, relations", "Shelf.take -call log"],
    ),
    "an indented, trimmed string": (
        'Taken.\n        """',
        '  Taken.\n          """',
        [TAKE + "format"],
    ),
    "an indented string": ('Kept.\n        """', '  Kept.\n          """', [TAKE + "body"]),
    "a trailing comma": ("-> Unit", "-> Unit,\n", [TAKE + "format"]),
    "an annotation": ("Empty::", "Full::", [TAKE + "modifiers"]),
    "a default": ("Int = 1", "Int", [TAKE + "signature"]),
    "a receiver": ("List<Shelf>", "List<Int>", ["modified List.total: signature"]),
    "a delegating call": ("size, 0", "size, 1", ["modified Shelf.constructor: body"]),
    "a comment": ("Holds", "Keeps", ["modified Shelf: doc"]),
    "a new entry": ("US,", "US,\n    UK,", ["added Region.UK"]),
    "a renamed class": ("class Shelf", "class Rack", ["modified Shelf -> Rack: name"]),
    "a call": (
        "Rates.of",
        "tax?.rate",
        [TAKE + "body, relations", "Shelf.take +call tax.rate", "Shelf.take -call Rates.of"],
    ),
    "a base": ("Base(), ", "", ["modified Shelf: signature, relations", "Shelf -extends Base"]),
    "an import": (
        "tax.Rates",
        "tax.*",
        ["modified (module): body", "Shop.kt +import tax", "Shop.kt -import tax.Rates"],
    ),
}

TestKotlin = language_tests("Shop.kt", SOURCE, SYMBOLS, EDITS)

TestPrimaryConstructors = language_tests(
    "Shop.kt",
    """
    data class Item(val sku: String, val count: Int = 1)
    class Till private constructor(id: Int)
    """,
    ["Class Item(sku, count?) public", "Class Till public"],
    {
        "a default": ("Int = 1", "Int", ["modified Item: signature"]),
        "a first member": ("id: Int)", "id: Int) {\n    fun pay() {}\n}", ["added Till.pay"]),
    },
)

TestOneLine = language_tests(
    "Shop.kt",
    "class Till { fun pay() {} }\n",
    ["Class Till public", "Method Till.pay() public"],
    {"a parameter": ("pay()", "pay(n: Int)", ["modified Till.pay: signature"])},
)
