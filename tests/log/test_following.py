"""Which commits `log` lists."""

import pytest

from tests.support.repos import Repo

BODY = """\
    amount = sum(line.price * line.count for line in lines)
    rebate = lookup_rebate(amount, season="winter")
    return round(amount - rebate, {digits})
"""
OTHER = "def other():\n    return {}\n\n\n"


def total(name="total", digits=2):
    return f"def {name}(lines):\n{BODY.format(digits=digits)}\n\n"


def java(*members, name="Shelf"):
    return {"A.java": f"class {name} {{\n" + "\n".join(f"  {m}\n" for m in members) + "}\n"}


def test_it_follows_edits_renames_and_moves_to_the_root(commit, log):
    commit("born", {"a.py": total("add_up") + OTHER.format(1)})
    commit("neighbour", {"a.py": total("add_up") + OTHER.format(2)})
    commit("edit", {"a.py": total("add_up", 3) + OTHER.format(2)})
    commit("rename", {"a.py": total("total", 3) + OTHER.format(2)})
    commit("move", {"a.py": OTHER.format(2), "b.py": total("total", 3)})
    commit("file renamed", {"b.py": None, "c [d].py": total("total", 3)})
    commit("note", {"c [d].py": total("total", 3).replace("    return", "    # Why.\n    return")})
    expected = [
        "note: modified total (doc)",
        "move: moved total (from a.py)",
        "rename: modified add_up -> total (name)",
        "edit: modified add_up (body)",
        "born: added add_up",
    ]
    assert log("total") == expected
    assert log("total", "--ignore-cosmetic", "-n", "2") == expected[1:3]
    assert log("total", "HEAD~4..HEAD~") == expected[1:3]
    assert log("total", "HEAD^!") == expected[:1]
    assert log("add_up", "HEAD~4") == expected[3:]


def test_it_ends_where_the_function_was_extracted(commit, log):
    commit("first", {"a.py": total("checkout")})
    commit("cut", {"a.py": "def checkout(lines):\n    return str(total(lines))\n\n\n" + total()})
    assert log("total") == ["cut: added total (out of checkout)"]


def test_callers_in_another_file_tell_of_a_rename(commit, log):
    def files(name, value):
        user = f"from a import {name}\n\n\ndef show(cart):\n    print({name}(cart), cart.owner)\n"
        return {"a.py": f"def {name}(cart):\n    return {value}\n", "b.py": user}

    commit("born", files("item_count", "cart.size"))
    commit("rename", files("count_items", "cart.size"))
    assert log("count_items")[0] == "rename: modified item_count -> count_items (name)"


def test_a_member_follows_its_class(commit, log):
    take = "int take(int n) { stock -= n; audit(n, stock); return stock + %d; }"
    commit("born", java("Rack() { open(); }", take % 1, name="Rack"))
    commit("edit", java("Rack() { open(); }", take % 2, name="Rack"))
    commit("class", java("Shelf() { open(); }", take % 2))
    assert log("Shelf.take") == ["edit: modified Rack.take (body)", "born: added Rack.take"]
    assert log("Shelf.Shelf") == ["born: added Rack.Rack"]
    assert log("Shelf")[:2] == [
        "class: modified Rack -> Shelf (name)",
        "edit: modified Rack (members)",
    ]


def test_overloads_are_told_apart(commit, log, cli):
    by_count, by_name = "void put(int n) { a(%d); }", "void put(Map<A, B> names) { b(%d); }"
    commit("one", java(by_count % 1))
    commit("two", java(by_name % 1, by_count % 1))
    commit("count", java(by_name % 1, by_count % 2))
    commit("name", java(by_name % 2, by_count % 2))
    result = cli("log", "put")
    assert (result.status, result.out) == (2, "")
    assert result.err.splitlines()[1:] == [
        "  A.java:Shelf.put:2  void put(Map<A, B> names)",
        "  A.java:Shelf.put:4  void put(int n)",
    ]
    for written in ("A.java:Shelf.put:4", "put:4", "A.java:4", "put(int)", "A.java:put(n)"):
        assert log(written) == ["count: modified Shelf.put (body)", "one: added Shelf.put"]
    assert log("put(Map)") == ["name: modified Shelf.put (body)", "two: added Shelf.put"]


F, G, H, K = (f"function {name}() {{\n  return work('{name}', 1, 2);\n}}\n\n" for name in "fghk")
METHODS = "".join(
    f"    def {name}(self):\n        return {name}_of(self, 1, 2)\n\n" for name in "gfh"
)
RUBY = "class A\n{}  def g\n    1\n  end\n\n  def f\n    2\n  end\n\n  def h\n  end\nend\n"


@pytest.mark.parametrize(
    ("path", "old", "new", "expected"),
    [
        ("a.js", f"{K}/*\n{G}{F}{H}*/\n", K + G + F + H, "added f"),
        ("a.js", F + G + H + K, G + H + K + F, "moved f"),
        ("a.js", G + F + H, G + "// Why.\n" + F + H, "modified f (doc)"),
        ("a.js", G + "// Why.\n" + F + H, G + F + H, "modified f (doc)"),
        ("a.py", "@cache\n\ndef f():\n    a()\n", "def f():\n    a()\n", "modified f (modifiers)"),
        ("a.py", "def f():\n    a()\n    b()\n", "def f():\n    a()\n", "modified f (body)"),
        (
            "a.py",
            "def f():\n    a()\n\n# Note\n    b()\n    c()\n    d()\n",
            "def f():\n    a()\n\n# Note\n",
            "modified f (body, doc)",
        ),
        (
            "a.py",
            f"class A:\n    x = 1\n\n{METHODS}class B:\n    y = 2\n",
            f"class A:\n    x = 1\n\nclass B:\n    y = 2\n\n{METHODS}",
            "moved A.f -> B.f",
        ),
        ("a.rb", RUBY.format(""), RUBY.format("  private\n\n"), "modified A.f (modifiers)"),
    ],
)
def test_the_same_lines_may_mean_something_else(commit, log, path, old, new, expected):
    commit("old", {path: old})
    commit("new", {path: new})
    assert log("f")[0] == f"new: {expected}"


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252", "utf-8-sig"])
def test_encodings_and_line_ends_change_nothing(commit, log, encoding):
    text = "# caf\xe9\n\n" + total()
    commit("born", {"a.py": text.encode()})
    commit("recoded", {"a.py": text.replace("\n", "\r\n").encode(encoding)})
    assert log("total") == ["born: added total"]


def test_a_branch_is_followed_under_the_name_that_it_knew(repo, commit, log):
    commit("born", {"a.py": total("add_up")})
    repo.git("switch", "--quiet", "--create", "side")
    commit("side", {"a.py": total("add_up", 3)})
    repo.git("switch", "--quiet", "main")
    commit("rename", {"a.py": total()})
    repo.git("merge", "--quiet", "side", "--message", "merge")
    found = log("total")
    assert (found[0], found[3:]) == ("merge: modified total (body)", ["born: added add_up"])
    assert sorted(found[1:3]) == [
        "rename: modified add_up -> total (name)",
        "side: modified add_up (body)",
    ]


@pytest.mark.parametrize(
    ("strategy", "expected"), [("ort", ["side: modified total (body)"]), ("ours", [])]
)
def test_a_merge_leads_to_the_version_that_it_kept(repo, commit, log, strategy, expected):
    commit("born", {"a.py": OTHER.format(1) + total()})
    repo.git("switch", "--quiet", "--create", "side")
    commit("side", {"a.py": OTHER.format(1) + total(digits=3)})
    repo.git("switch", "--quiet", "main")
    commit("main", {"a.py": OTHER.format(2) + total()})
    repo.git("merge", "--quiet", f"--strategy={strategy}", "side", "--message", "merge")
    assert log("total") == [*expected, "born: added total"]


def test_a_symbol_that_is_gone_is_found_in_history(commit, log):
    caller = "def checkout(lines):\n    return str(total(lines))\n\n\n"
    commit("born", {"src/a.py": caller + total()})
    commit("inline", {"src/a.py": total("checkout")})
    commit("rename", {"src/a.py": total("pay")})
    expected = ["inline: removed total (into checkout)", "born: added total"]
    assert log("total") == log("a.py:total") == expected
    assert log("checkout")[0] == "rename: modified checkout -> pay (name)"


def test_what_does_not_parse_is_said(commit, log, cli):
    commit("born", {"a.py": total() + OTHER.format(1)})
    commit("break", {"a.py": total().replace("(lines):", "(lines:") + OTHER.format(1)})
    commit("mend", {"a.py": total(digits=3) + OTHER.format(1)})
    found = log("total", "--ignore-cosmetic")
    assert [each.partition(":")[0] for each in found] == ["mend", "break", "born"]
    assert all("parse-error" in each for each in found[:2])
    assert "syntax error at line" in cli("log", "total").text
    assert log("other") == ["born: added other"]


def test_a_shallow_clone_says_where_it_stops(repo, commit, log, cli, tmp_path):
    for digits in range(3):
        commit(f"c{digits}", {"a.py": total(digits=digits)})
    repo.git("clone", "--quiet", "--depth=2", repo.path.as_uri(), tmp_path / "short")
    short = Repo(tmp_path / "short")
    assert log("total", "--repo", short) == [
        "c2: modified total (body)",
        "c1: unknown total (shallow)",
    ]
    assert "git fetch --unshallow" in cli("log", "total", "--repo", short).text
