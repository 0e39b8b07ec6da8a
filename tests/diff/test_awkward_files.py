import os

import pytest

from tests.support.cli import spawn
from tests.support.repos import brief

FUNCTIONS = (
    "def f(a):\n    return g(a)\n\n\ndef g(a):\n    return a\n\n\nclass A:\n    def h(self): ...\n"
)


@pytest.mark.parametrize(
    ("good", "bad"),
    [("g(a)\n", "g(a\n"), ("f(a):", "f(a)"), ("return a", 'return """a'), ("class A:", "class A(")],
)
def test_a_syntax_error_gives_no_false_removals_or_additions(changed, cli, good, bad):
    broken = changed({"a.py": FUNCTIONS}, {"a.py": FUNCTIONS.replace(good, bad, 1)})
    mended = cli("diff", "HEAD", "HEAD~", "--compact")
    for events, side in (broken, "newer"), (mended.events, "older"):
        assert events[1]["reason"] == "parse-error"
        assert events[1]["detail"].startswith(f"{side} side: syntax error at line")
        assert brief(events, "chunk.added", "chunk.removed") == []
    assert "could not be parsed" in mended.err


def test_what_is_certain_is_reported_despite_an_old_error(changed):
    error = "def broken(): return 1 +* 2\n"
    events = changed({"a.py": FUNCTIONS + error}, {"a.py": "def k(): ...\n" + FUNCTIONS + error})
    assert brief(events) == ["added k"]


def test_ranges_count_utf16_units(changed):
    text = "// héllo 😀\nconst é = '😀';\n\nfunction naïve() {\n  return '😀';\n}\n"
    [added] = (
        e["after"] for e in changed({}, {"a.js": text}) if "naïve" in e.get("logicalKey", "")
    )
    at = added["range"]
    units = text.encode("utf-16-le")[2 * at["start"] : 2 * at["end"]]
    assert units.decode("utf-16-le") == "function naïve() {\n  return '😀';\n}"
    assert (at["startLine"], at["endLine"]) == (4, 6)


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("latin-1", ""),
        ("cp850", "# -*- coding: cp850 -*-\n"),
        ("utf-8-sig", ""),
        ("utf-16", ""),
        ("utf-16-be", ""),
        ("utf-32", ""),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_other_encodings_give_the_same_symbols(changed, encoding, header, line_end):
    text = "def café():\n    return 'déjà'\n"
    clean = (header.replace("cp850", "utf-8") + text).encode()
    other = (header + text).replace("\n", line_end).encode(encoding)
    expected = "doc" if header else "format"
    assert brief(changed({"a.py": clean}, {"a.py": other})) == [f"modified (module): {expected}"]


@pytest.mark.parametrize("start", [b"", b"\xef\xbb\xbf", b"# coding: utf-8\n"])
@pytest.mark.parametrize("name", ["café", "cœur", "имя", "名前"])
@pytest.mark.parametrize(("old", "new"), [(b"", b"\xe9"), (b"\xe9", b"\xe8"), (b"\x81", b"\x8d")])
def test_a_stray_byte_in_utf8_affects_only_its_symbol(changed, start, name, old, new):
    text = start + f"def {name}(): ...\ndef f(): return '%b'\n".encode()
    assert brief(changed({"a.py": text % old}, {"a.py": text % new})) == ["modified f: body"]


@pytest.mark.parametrize(
    "words", ["déjà", "„Fuß“", "“CAFÉ”", "CAFÉ® CAFÉ™ é", "«\xa0café\xa0»", "Ã© is not é or è"]
)
def test_windows_1252_that_is_utf8_in_places(changed, words):
    text = f"def f(): return '{words}'\n"
    events = changed({"a.py": text.encode()}, {"a.py": text.encode("cp1252")})
    assert brief(events) == ["modified (module): format"]


def test_files_without_symbols_give_file_events_only(repo, cli):
    files = {f"{n}.png": b"\x89PNG\0" + bytes([n]) for n in range(100)}
    files["bundle.js"] = "function a(){return 1};" * 200
    files["lib.min.js"] = "function a(){}"
    files["video.ts"] = b"G@\0\x10\xff\xfe" * 100
    files["model.py"] = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n"
    repo.commit(files)
    result = cli("diff", repo.commit(dict.fromkeys(files)), "HEAD~", "--compact")
    assert [event["kind"] for event in result.events] == ["file.added"] * 104
    assert result.err == ""


def test_any_other_text_is_one_chunk(changed):
    assert brief(changed({"Makefile": "a:\n\tb\n"}, {"Makefile": "a:\nb\n"})) == [
        "modified (module): body"
    ]


def test_a_script_is_known_by_its_first_line(changed):
    assert "added f" in brief(changed({}, {"run": "#!/usr/bin/env python3\ndef f(): ...\n"}))


@pytest.mark.parametrize(
    ("path", "text", "reported"),
    [
        ("a.py", "x = " + "(\n" * 5000 + "1" + ")" * 5000, "added x"),
        ("a.json", '{"a":' * 5000 + "1" + "}" * 5000, "added a.a"),
        ("a.js", "function f() {\n" * 5000 + "}" * 5000, "parse-error a.js"),
        ("a.js", "x = a" + "\n.b()" * 5000, "added (module)"),
        ("a.py", "x = 1\n" * (2 << 20), "parse-error a.py"),
    ],
    ids=["brackets", "keys", "functions", "a chain", "size"],
)
def test_extreme_files_are_reported(changed, path, text, reported):
    assert reported in brief(changed({}, {path: text}))


@pytest.mark.parametrize(
    "fault", ["os.abort()", "ctypes.PyDLL(None).sleep(600)"], ids=["crash", "hang"]
)
def test_a_failing_grammar_costs_only_its_files(repo, tmp_path, fault):
    faulty = tmp_path / "faulty"
    faulty.mkdir()
    (faulty / "tree_sitter_ruby.py").write_text(f"import ctypes, os\n{fault}\n")
    (faulty / "sitecustomize.py").write_text(
        "import pairofcleats.extract.worker as worker\nworker.TIMEOUT_SECONDS = 2\n"
    )
    repo.commit()
    repo.commit({"a.py": "def f(): ...", "b.rb": "def g; end", "c.py": "def h(): ..."})
    args = ("diff", "HEAD~", "HEAD", "--compact")
    events = spawn(*args, env=os.environ | {"PYTHONPATH": str(faulty)}).events
    assert {"added f", "added h", "parse-error b.rb"} <= set(brief(events))
    assert "added g" in brief(spawn(*args).events), "the failure must not be remembered"


def test_source_too_large_to_read_has_not_lost_its_symbols(changed):
    source = b"def f():\n    return 1\n"
    events = changed({"a.py": source}, {"a.py": source + b"\n" * (64 << 20)})
    assert brief(events) == ["parse-error a.py"]
