"""The passes of semantic-v2."""

from textwrap import indent

import pytest

from tests.support.repos import brief


def function(name, seed, extra=""):
    return (
        f"def {name}(items, limit):\n"
        f"    chosen = [item.{seed} for item in items if item.{seed}_ok]\n"
        f"    chosen.sort(key={seed}_order, reverse=True)\n"
        f"    return {seed}_format(chosen[:limit]{extra})\n\n"
    )


def cls(name, *members):
    return f"class {name}:\n" + indent("".join(members), "    ")


F, G, H = function("f", "red"), function("g", "green"), function("h", "blue")
F_EDITED = function("f", "red", ", 1")
GETTER = "def {0}(self):\n    return {1}\n"
SMALL = [GETTER.format(name, number) for number, name in enumerate("abc")]
STUBS = "@overload\ndef f(a: int): ...\n@overload\ndef f(a: str): ...\ndef f(a): return a\n"
OVERLOADS = "class A { int f(int a) { return 1; } int f(long a) { return %d; } }"

CASES = {
    "the second of two overloads": (
        {"A.java": OVERLOADS % 2},
        {"A.java": OVERLOADS % 3},
        ["modified A.f: body"],
    ),
    "one of two namesakes on a line": (
        {"a.js": "function f() { return 1 } function f() { return 2 }"},
        {"a.js": "function f() { return 2 }"},
        ["removed f"],
    ),
    "lines above overload stubs": (
        {"a.py": STUBS},
        {"a.py": "import os\n# Stubs.\n" + STUBS},
        ["modified (module): body, doc"],
    ),
    "a renamed and edited file": (
        {"a.py": F + G},
        {"b.py": F_EDITED + G},
        ["modified f from a.py: body"],
    ),
    "a move": (
        {"a.py": F + G, "b.py": H},
        {"a.py": G, "b.py": H + F},
        ["moved f from a.py"],
    ),
    "a move and an edit": (
        {"a.py": F + G, "b.py": H},
        {"a.py": G, "b.py": H + F_EDITED},
        ["modified f from a.py: body"],
    ),
    "a small function moved and edited": (
        {"a.py": G + "def f(x):\n    return x + 1\n", "b.py": H},
        {"a.py": G, "b.py": H + "def f(x):\n    return x + 2\n"},
        ["modified f from a.py: body"],
    ),
    "namesakes with nothing in common": (
        {"a.py": F + G, "b.py": H},
        {"a.py": G, "b.py": H + "def f():\n    print(usage)\n"},
        ["added f", "removed f"],
    ),
    "a rename": ({"a.py": F}, {"a.py": function("k", "red")}, ["modified f -> k: name"]),
    "a rename and an edit": (
        {"a.py": F},
        {"a.py": function("k", "red", ", 1")},
        ["modified f -> k: name, body"],
    ),
    "a renamed class": (
        {"a.py": cls("A", *SMALL)},
        {"a.py": cls("B", *SMALL)},
        ["modified A -> B: name"],
    ),
    "a renamed class with a constructor": (
        {"A.java": "class A { A() {} int f() { return 1; } int g() { return 2; } }"},
        {"A.java": "class B { B() {} int f() { return 1; } int g() { return 2; } }"},
        ["modified A -> B: name"],
    ),
    "a renamed class with an edited member": (
        {"a.py": cls("A", F, G, H)},
        {"a.py": cls("B", F_EDITED, G, H)},
        ["modified A -> B: name", "modified A.f -> B.f: body"],
    ),
    "a moved class": (
        {"a.py": F + G + cls("A", cls("Meta", *SMALL)), "b.py": H},
        {"a.py": F + G, "b.py": H + cls("A", cls("Meta", *SMALL))},
        ["moved A from a.py"],
    ),
    "another parent": (
        {"a.py": cls("A", F, G) + cls("B", H)},
        {"a.py": cls("A", G) + cls("B", H, F)},
        ["moved A.f -> B.f"],
    ),
    "a swap": ({"a.py": F + G}, {"a.py": G + F}, ["moved g"]),
    "the fewest moves": ({"a.py": F + G + H}, {"a.py": G + H + F}, ["moved f"]),
    "an edit explains a swap": ({"a.py": F + G}, {"a.py": G + F_EDITED}, ["modified f: body"]),
    "a deleted file": (
        {"a.py": cls("A", F)},
        {},
        ["removed (module)", "removed A", "removed A.f"],
    ),
    "trivial bodies": (
        {"a.py": "def a(): pass\n"},
        {"a.py": "def b(): pass\n"},
        ["added b", "removed a"],
    ),
    "a tie": (
        {"a.py": F},
        {"a.py": function("j", "red") + function("k", "red")},
        ["added j", "added k", "removed f"],
    ),
    "another kind": (
        {"a.py": "f = 1\n"},
        {"a.py": "def f(): 1\n"},
        ["modified f: kind, signature, body"],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_chunk_events(changed, name):
    old, new, expected = CASES[name]
    assert brief(changed(old, new)) == expected


def test_the_edited_overload_is_the_one_reported(changed):
    event = changed({"A.java": OVERLOADS % 2}, {"A.java": OVERLOADS % 3})[1]
    assert event["before"]["signature"] == event["after"]["signature"] == "int f(long a)"


def test_a_file_rename_has_its_similarity(changed):
    exact, edited = (
        event
        for event in changed({"a.py": F + G, "c.py": H}, {"b.py": H, "d.py": F_EDITED + G})
        if event["kind"].startswith("file")
    )
    assert (exact["beforeFile"], exact["similarity"]) == ("c.py", 1)
    assert (edited["beforeFile"], edited["similarity"]) == ("a.py", 0.88)


def test_edges_of_added_and_removed_files_count(changed):
    events = changed(
        {"a.py": "import os\nos.sync()\n"}, {"b.js": "import 'x'\nfunction f() { g() }"}
    )
    assert brief(events, "relation") == [
        "(module) -call os.sync",
        "a.py -import os",
        "b.js +import x",
        "f +call g",
    ]


def test_a_filter_sees_both_paths(changed):
    events = changed({"x.py": F, "y.js": "1"}, {"x.txt": F, "y.js": "2"}, "--", "*.py")
    assert brief(events, "file") == ["renamed x.txt from x.py"]


def test_thousands_of_renames_are_all_found(changed):
    count = 3000
    old = "".join(function(f"old{n}", f"seed{n}") for n in range(count))
    new = "".join(function(f"new{n}", f"seed{n}", ", 1") for n in range(count))
    expected = sorted(f"modified old{n} -> new{n}: name, body" for n in range(count))
    assert brief(changed({"a.py": old}, {"a.py": new})) == expected


def test_the_node_tools_shop(compute):
    events = compute("--algorithm", "semantic-v2", "--modes", "code,prose", "--compact").events
    assert brief(events) == [
        "added Shipping",
        "added count",
        "added postage",
        "added track",
        "modified Prices: body",
        "modified Returns: body",  # Its span gained the blank line before the new section.
        "modified discount: signature, body",
        "modified rate_for: body",
        "modified submit: body, relations",
        "modified total: body",
        "moved describe from shop/cart.py",
        "moved hide",
        "removed free",
        "removed legacy_total",
        "removed lock",
        "removed redeem",
    ]
    assert brief(events, "relation") == [
        "shop/cart.py +import decimal",
        "shop/cart.py -import math",
        "submit +call track",
        "submit -call validate",
        "track +call navigator.sendBeacon",
        "web/checkout.js +import ./metrics.js",
    ]


def test_a_diff_of_more_files_than_stay_in_memory(changed):
    old = {f"m{n:04}.py": f"def f{n}():\n    return 1\n" for n in range(1050)}
    new = {path: text.replace("return 1", "return 2") for path, text in old.items()}
    events = changed(old, new)
    assert brief(events) == sorted(f"modified f{n}: body" for n in range(1050))
    assert [event["file"] for event in events] == sorted([*old, *old])
