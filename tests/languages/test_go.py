from tests.languages.links import imports_of
from tests.languages.table import language_tests
from tests.support.repos import brief

SOURCE = """
    //go:build linux

    package shop

    import (
        "math"
        "fmt"
    )

    const (
        Small = iota
        large
    )

    const Limit = 0XFF

    var low, High int

    type Price = int

    type Store interface {
        io.Closer
        Find(sku string, near ...Region) (Item, error)
    }

    // Shelf holds items.
    type Shelf[T any] struct {
        *Base
        Label        string `json:"label"`
        width, Depth int
    }

    func (s *Shelf[T]) Take(sku, batch string) T {
        return s.items[sku]
    }

    type bin struct{}

    func (bin) Empty() {}

    // Total adds up.
    func Total(items []Item, region string) int {
        var amount = 0
        for at := 0; at < len(items); {
            amount += items[at].Price * (1 + rateFor(region))
        }
        if (amount > 9) {
            fmt.Println("in  all", amount)
        }
        return math.Ceil(amount)
    }
"""

SYMBOLS = [
    "Constant Small public",
    "Constant large",
    "Constant Limit public",
    "Constant low",
    "Constant High public",
    "TypeAlias Price public",
    "Interface Store public",
    "Method Store.Find(sku, *near) public",
    "Struct Shelf public",
    "Field Shelf.Label public",
    "Field Shelf.width",
    "Field Shelf.Depth public",
    "Method Shelf.Take(sku, batch) public",
    "Struct bin",
    "Method bin.Empty()",
    "Function Total(items, region) public",
]

BODY, FORMAT = ["modified Total: body"], ["modified Total: format"]

EDITS = {
    "a constant": ("0XFF", "0XFE", ["modified Limit: body"]),
    "a number's case": ("0XFF", "0xFF", ["modified Limit: format"]),
    "a new constant": ("    large\n", "    large\n    Huge\n", ["added Huge"]),
    "a new field": ("    *Base\n", "    *Base\n    Full bool\n", ["added Shelf.Full"]),
    "a new method": ("    io.Closer\n", "    io.Closer\n    Len() int\n", ["added Store.Len"]),
    "a tag": ('"label"', '"name"', ["modified Shelf.Label: signature"]),
    "alignment": ("Label        string", "Label string", ["modified Shelf.Label: format"]),
    "a receiver": ("(s *Shelf", "(s Shelf", ["modified Shelf.Take: signature"]),
    "a receiver's type parameter": ("Shelf[T])", "Shelf[U])", ["modified Shelf.Take: signature"]),
    "a directive": ("linux", "darwin", ["modified (module): body"]),
    "a comment": ("adds up", "sums", ["modified Total: doc"]),
    "space in a string": ("in  all", "in all", BODY),
    "brackets that matter": ("(1 + rateFor(region))", "1 + rateFor(region)", BODY),
    "brackets that do not": ("(amount > 9)", "amount > 9", FORMAT),
    "a semicolon": ("amount = 0", "amount = 0;", FORMAT),
    "a semicolon in a loop's head": ("; at < len(items); {", "; ; at < len(items) {", BODY),
    "a wrapped call": ('("in  all", amount)', '(\n"in  all",\namount,\n)', FORMAT),
    "sorted imports": ('"math"\n    "fmt"', '"fmt"\n    "math"', ["modified (module): format"]),
    "an import's alias": ('"math"', 'm "math"', ["modified (module): body"]),
    "an import": ('"fmt"', '"fmt"\n    "os"', ["modified (module): body", "shop.go +import os"]),
    "a generic call": (
        "math.Ceil",
        "round[int]",
        ["modified Total: body, relations", "Total +call round", "Total -call math.Ceil"],
    ),
    "an embedded type": (
        "*Base",
        "sync.Mutex",
        ["modified Shelf: body, relations", "Shelf +extends sync.Mutex", "Shelf -extends Base"],
    ),
}

TestGo = language_tests("shop.go", SOURCE, SYMBOLS, EDITS)


def test_a_renamed_struct_is_one_event(changed):
    renamed = SOURCE.replace("type Shelf", "type Rack").replace("*Shelf", "*Rack")
    assert brief(changed({"a.go": SOURCE}, {"a.go": renamed})) == ["modified Shelf -> Rack: name"]


def test_imports():
    source = 'package a\nimport ("net/http"; m "math"; . "fmt"; _ "embed")\n'
    assert imports_of("a.go", source) == ["net/http", "math as m", "fmt *", "embed as _"]
