from tests.languages.table import language_tests

SOURCE = '''
    import Foundation

    public let limit = 3

    public enum Region {
        case eu, us
        case other(String)
    }

    public protocol Store {
        associatedtype Item
        var count: Int { get }
        func put(_ item: Item)
    }

    /// Holds things.
    open class Shelf: Base {
        public private(set) var size = 0
        var free: Int {
            let used = 1
            return size - used
        }

        public init(size: Int = 1) {}

        @discardableResult
        public func take(_ sku: Int) -> Int { 1 + Tax.rate(sku) }

        open func take(named name: String, counts: Int...) {
            defer { items[0] = 1 }
            let text = "in  all" + """
                Taken.
                """
        }

        public subscript(slot: Int) -> Int { slot }
        public static func == (a: Shelf, b: Shelf) -> Bool { true }
    }

    public extension Array {
        func total() -> Int { 0 }
        private func helper() {}
    }

    extension Shelf: Equatable {
        func tidy() {}
    }
'''

SYMBOLS = [
    "Constant limit public",
    "Enum Region public",
    "Constant Region.eu public",
    "Constant Region.us public",
    "Constant Region.other public",
    "Interface Store public",
    "TypeAlias Store.Item public",
    "Field Store.count public",
    "Method Store.put(/item) public",
    "Class Shelf public",
    "Constant Shelf.size public",
    "Constant Shelf.free",
    "Method Shelf.init(:size?) public",
    "Method Shelf.take(/sku) public",
    "Method Shelf.take(:named, *counts) public",
    "Method Shelf.subscript(/slot) public",
    "Method Shelf.==(/a, /b) public",
    "Impl Array.(extension) public",
    "Method Array.total() public",
    "Method Array.helper()",
    "Impl Shelf.(extension Equatable) public",
    "Method Shelf.tidy()",
]

TAKE = "modified Shelf.take: "

EDITS = {
    "a constant": ("limit = 3", "limit = 4", ["modified limit: body"]),
    "a local in a getter": ("used = 1", "used = 2", ["modified Shelf.free: body"]),
    "the second overload": ("in  all", "in all", [TAKE + "body"]),
    "a subscript is no call": ("items[0]", "slots[0]", [TAKE + "body"]),
    "an indented string": (
        'Taken.\n            """',
        '  Taken.\n              """',
        [TAKE + "format"],
    ),
    "a string's text": ("Taken.", "  Taken.", [TAKE + "body"]),
    "an attribute": ("@discardableResult", "@inlinable", [TAKE + "modifiers"]),
    "a setter's access": ("private(set) ", "", ["modified Shelf.size: modifiers"]),
    "a label": ("named name", "called name", [TAKE + "signature"]),
    "a payload": ("(String)", "(Int)", ["modified Region.other: signature"]),
    "a comment": ("Holds", "Keeps", ["modified Shelf: doc"]),
    "a new case": ("eu, us", "eu, us, uk", ["added Region.uk"]),
    "a new method": ("func tidy() {}", "func tidy() {}\n    func put() {}", ["added Shelf.put"]),
    "a renamed protocol": ("Store", "Depot", ["modified Store -> Depot: name"]),
    "a call": (
        "Tax.rate",
        "fee",
        [TAKE + "body, relations", "Shelf.take +call fee", "Shelf.take -call Tax.rate"],
    ),
    "a base": (": Base", "", ["modified Shelf: signature, relations", "Shelf -extends Base"]),
    "an import": (
        "Foundation",
        "Tax",
        ["modified (module): body", "Shop.swift +import Tax", "Shop.swift -import Foundation"],
    ),
}

TestSwift = language_tests("Shop.swift", SOURCE, SYMBOLS, EDITS)

TestEmptyTuple = language_tests(
    "Shop.swift",
    "func pay() { done(()) }\n",
    ["Function pay()"],
    {"an argument": ("(())", "(1)", ["modified pay: body"])},
)
