import pytest

from tests.languages.links import imports_of
from tests.languages.table import language_tests
from tests.support.repos import brief

SOURCE = """
    use std::{io, fmt};
    #[cfg(unix)]
    use crate::tax::rate_for;

    pub const LIMIT: u8 = 3;
    pub struct Sku(pub u32);

    pub enum Size {
        Small,
        Boxed(u8)
    }

    /// Holds items.
    #[derive(Debug)]
    pub struct Shelf<T> {
        pub label: String,
        items: Vec<T>,
    }

    impl<T> Shelf<T> {
        pub fn take(&mut self, sku: Sku) -> Option<T> {
            let size = match self.size(sku) {
                Size::Small => 1,
                Size::Boxed(_) => return None,
            };
            assert!(size > 0, "in  all");
            self.items.pop().map(|item| (item,))
        }

        pub(crate) async fn load() {}
    }

    impl From<u8> for &Shelf<u8> {
        fn from(count: u8) -> Self {
            todo!()
        }
    }

    pub trait Store: Send {
        type Item;
        fn find(&self, sku: Sku);
    }

    struct Bin;

    impl Bin {
        pub fn empty() {}
    }

    mod inner {
        pub fn hidden() {}

        #[macro_export(local_inner_macros)]
        macro_rules! count {
            (~ $item:tt) => { 1 };
        }
    }
"""

SYMBOLS = [
    "Constant LIMIT public",
    "Struct Sku public",
    "Enum Size public",
    "Constant Size.Small public",
    "Constant Size.Boxed public",
    "Struct Shelf public",
    "Field Shelf.label public",
    "Field Shelf.items",
    "Impl Shelf.(impl) public",
    "Method Shelf.take(self, sku) public",
    "Method Shelf.load()",
    "Impl Shelf.(impl From<u8>) public",
    "Method Shelf.from(count) public",
    "Trait Store public",
    "TypeAlias Store.Item public",
    "Method Store.find(self, sku) public",
    "Struct Bin",
    "Impl Bin.(impl)",
    "Method Bin.empty()",
    "Namespace inner",
    "Function inner.hidden()",
    "Macro inner.count public",
]

BODY, FORMAT = ["modified Shelf.take: body"], ["modified Shelf.take: format"]

EDITS = {
    "a constant": ("= 3", "= 4", ["modified LIMIT: body"]),
    "a tuple struct": ("pub u32", "pub u64", ["modified Sku: signature"]),
    "a new variant": ("Boxed(u8)\n", "Boxed(u8),\n    Loose\n", ["added Size.Loose"]),
    "a new field": ("    items:", "    full: bool,\n    items:", ["added Shelf.full"]),
    "a new method": ("    pub(crate)", "    fn put() {}\n\n    pub(crate)", ["added Shelf.put"]),
    "an attribute": ("(Debug)", "(Debug, Clone)", ["modified Shelf: modifiers"]),
    "visibility": ("pub(crate)", "pub", ["modified Shelf.load: modifiers"]),
    "a comment": ("Holds", "Keeps", ["modified Shelf: doc"]),
    "an impl's type argument": (
        "Shelf<u8>",
        "Shelf<i8>",
        ["modified Shelf.(impl From<u8>): signature"],
    ),
    "a wrapped trait": (
        "From<u8>",
        "From<\n    u8,\n>",
        ["modified Shelf.(impl From<u8>): format"],
    ),
    "space in a string": ("in  all", "in all", BODY),
    "a one-element tuple": ("(item,)", "(item)", BODY),
    "a semicolon that drops a value": ("(item,))\n", "(item,));\n", BODY),
    "braces around an arm": ("=> 1,", "=> { 1 }", FORMAT),
    "braces around a return": ("return None,", "{\n return None;\n }", FORMAT),
    "braces around a closure": ("(item,))", "{\n (item,)\n })", FORMAT),
    "a comment in an arm": ("=> 1,", "=> {\n // One.\n 1\n }", ["modified Shelf.take: doc"]),
    "a macro": ("{ 1 };", "{ 2 };", ["modified inner.count: body"]),
    "a call in a macro": (
        "size > 0",
        "self.fits(-limit(size))",
        [
            "modified Shelf.take: body, relations",
            "Shelf.take +call limit",
            "Shelf.take +call self.fits",
        ],
    ),
    "sorted imports": (
        "use std::{io, fmt};\n#[cfg(unix)]\nuse crate::tax::rate_for;",
        "#[cfg(unix)]\nuse crate::tax::rate_for;\nuse std::{fmt, io};",
        ["modified (module): format"],
    ),
    "an attribute on another import": (
        "use std::{io, fmt};\n#[cfg(unix)]",
        "#[cfg(unix)]\nuse std::{io, fmt};",
        ["modified (module): body"],
    ),
    "a re-export": ("use crate", "pub use crate", ["modified (module): body"]),
    "a supertrait": (
        ": Send",
        ": Send + Sync",
        ["modified Store: signature, relations", "Store +extends Sync"],
    ),
}

TestRust = language_tests("shop.rs", SOURCE, SYMBOLS, EDITS)


def test_a_renamed_struct_is_one_event(changed):
    renamed = SOURCE.replace("Shelf", "Rack")
    assert brief(changed({"a.rs": SOURCE}, {"a.rs": renamed})) == ["modified Shelf -> Rack: name"]


IMPORTS = {
    "use serde;": ["serde"],
    "use a::{b::{self, C as D}, e::*};": ["a::e *", "a::b C as D", "a b"],
    "pub use crate::a::B;": ["crate::a B exported"],
    "pub(crate) use super::B;": ["super B"],
    "mod inner { pub use a::B; }": ["a B in inner exported"],
    "extern crate alloc as heap;": ["alloc as heap"],
}


@pytest.mark.parametrize("source", IMPORTS)
def test_imports(source):
    assert imports_of("a.rs", source) == IMPORTS[source]
