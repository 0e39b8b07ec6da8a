"""Renames that only their circumstances show, and code that changed functions."""

import pytest

from tests.support.repos import brief

# A path, and how its language writes a function of a name, a parameter and one expression.
LANGUAGES = {
    "a.py": "def {0}({1}):\n    return {2}\n",
    "a.js": "function {0}({1}) {{ return {2} }}\n",
    "a.go": "func {0}({1} int) int {{ return {2} }}\n",
    "a.rs": "fn {0}({1}: i32) -> i32 {{ {2} }}\n",
    "a.rb": "def {0}({1})\n  {2}\nend\n",
    "a.kt": "fun {0}({1}: Int): Int {{ return {2} }}\n",
    "a.swift": "func {0}(_ {1}: Int) -> Int {{ return {2} }}\n",
    "a.c": "int {0}(int {1}) {{ return {2}; }}\n",
}
LONG = "mix(scale({0}, 3) + offset({0}, 4), clip({0}, 5) - floor({0}, 6), {0} * {0})"


@pytest.fixture(params=LANGUAGES)
def functions(request, changed):
    def run(old, new):
        path = request.param
        head = "package a\n" * path.endswith(".go")
        was, now = (head + "".join(LANGUAGES[path].format(*f) for f in fs) for fs in (old, new))
        return changed({path: was}, {path: now})

    return run


def renames(events):
    return [line.partition(":")[0].partition(" ")[2] for line in brief(events) if " -> " in line]


def lineage(events, field):
    return {
        (event["after"] or event["before"])["name"]: [each["name"] for each in event[field]]
        for event in events
        if field in event
    }


def test_a_caller_that_switched_shows_a_short_rename(functions):
    old = [("half", "n", "n / 2"), ("use", "x", "half(x) + 1")]
    new = [("split", "n", "n / 2"), ("use", "x", "split(x) + 1")]
    assert renames(functions(old, new)) == ["half -> split"]


def test_one_rename_explains_the_next(functions):
    def chain(*names):
        calls = [f"{callee}(n, {at})" for at, callee in enumerate(names)]
        return list(zip(names, "nnnn", [LONG.format("n"), *calls], strict=False))

    found = renames(functions(chain("a", "b", "c", "d"), chain("w", "x", "y", "z")))
    assert found == ["a -> w", "b -> x", "c -> y", "d -> z"]


def test_the_same_tree_under_other_local_names(functions):
    old, new = [("cost", "price", LONG.format("price"))], [("mass", "load", LONG.format("load"))]
    assert renames(functions(old, new)) == ["cost -> mass"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ([("one", "n", "1")], [("two", "n", "2")]),
        ([("zero", "n", "0")], [("none", "n", "0")]),
        ([("getWidth", "b", "b.width")], [("getColour", "b", "b.colour")]),
        ([("open", "f", "start(f)")], [("close", "f", "stop(f)")]),
        (
            [("legacy", "n", "lookup(n, 7) * 3"), ("use", "x", "legacy(x)")],
            [("modern", "k", LONG.format("k")), ("use", "x", "modern(x)")],
        ),
    ],
    ids=["constants", "equal", "getters", "forwarders", "a replacement"],
)
def test_unrelated_functions_never_match(functions, old, new):
    assert renames(functions(old, new)) == []


def test_an_extraction_and_its_inlining(functions, cli):
    whole = [("total", "n", f"round({LONG.format('n')})")]
    parts = [("total", "n", "round(blend(n))"), ("blend", "n", LONG.format("n"))]
    assert lineage(functions(whole, parts), "extractedFrom") == {"blend": ["total"]}
    assert "+ blend  extracted from total" in cli("diff", "HEAD~", "HEAD").text
    events = cli("diff", "HEAD", "HEAD~", "--compact").events
    assert lineage(events, "inlinedInto") == {"blend": ["total"]}


def test_a_new_function_that_is_merely_called_was_not_extracted(functions):
    old = [("total", "n", "round(n)")]
    new = [("total", "n", "round(blend(n))"), ("blend", "n", LONG.format("n"))]
    assert lineage(functions(old, new), "extractedFrom") == {}


def test_a_member_without_a_body_follows_its_override(changed):
    def files(name):
        body = "{ int grams = stretch * 25 - tray; return grams / 10 * 10; }"
        return {
            "Scale.java": f"interface Scale {{ int {name}(int tray); void zero(); }}",
            "Spring.java": f"class Spring implements Scale {{ public int {name}(int tray) {body} }}",
        }

    assert renames(changed(files("read"), files("measure"))) == [
        "Scale.read -> Scale.measure",
        "Spring.read -> Spring.measure",
    ]


@pytest.mark.parametrize(
    ("paths", "source"),
    [
        (("Welcomer.java", "Greeter.java"), "{0}class {1} {{\n  void hello() {{}}\n{2}}}\n"),
        (("welcomer.ts", "greeter.ts"), "{0}class {1} {{\n  hello() {{}}\n{2}}}\n"),
    ],
)
def test_a_class_follows_its_file(changed, paths, source):
    head = "".join(f"// Line {n} of the licence.\n" for n in range(9))
    more = "  int roll() { return count(list(first, second)); }\n".replace(
        "int ", "int " * ("java" in paths[0])
    )
    old, new = source.format(head, "Welcomer", ""), source.format(head, "Greeter", more)
    assert renames(changed({paths[0]: old}, {paths[1]: new})) == [
        f"Welcomer -> Greeter from {paths[0]}"
    ]


def test_copies_that_were_merged_are_a_move(changed):
    copy = "def clamp(value, low, high):\n    return max(low, min(value, high))\n"
    old = {"light.py": copy + "A = 1\n", "sound.py": copy + "B = 2\n", "shared.py": "C = 3\n"}
    events = changed(
        old, {"light.py": "A = 1\n", "sound.py": "B = 2\n", "shared.py": "C = 3\n" + copy}
    )
    assert brief(events) == ["moved clamp from light.py", "removed clamp"]
    assert [e["mergedInto"]["file"] for e in events if "mergedInto" in e] == ["shared.py"]
