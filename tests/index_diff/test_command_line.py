import json
import os
import subprocess
from pathlib import Path

import pytest

from tests.support import SHOP_DIFF
from tests.support.cli import COMMAND, spawn
from tests.support.indexes import chunk

SIDES = ("--from", "snap:snap-before", "--to", "latest")


def test_output_for_people(compute, registry, snapshot):
    assert compute("--modes", "code,prose,records").text == snapshot(name="compute")
    assert compute("--max-chunks-per-file", 2).text == snapshot(name="skipped")
    compute()
    assert registry("list").text == snapshot(name="list")
    assert registry("explain", SHOP_DIFF).text == snapshot(name="explain")
    assert registry("prune", "--max-diffs=0", "--retain-days=0").text == snapshot(name="prune")


def test_json_and_compact_together_print_the_summary_on_one_line(compute):
    assert [line["diffId"] for line in compute("--json", "--compact").events] == [SHOP_DIFF]


@pytest.mark.parametrize(
    ("words", "value"),
    [
        (["--persist"], True),
        (["--persist", "TRUE"], True),
        (["--persist=true"], True),
        (["--persist", "false"], False),
        (["--persist=false"], False),
        (["--persist", "--no-persist"], False),
    ],
)
def test_every_form_of_a_switch(compute, words, value):
    assert compute(*words, "--json").json["persisted"] is value


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["--modes", "code,verse"], '"verse"'),
        (["--modes", ""], "modes is empty"),
        (["--max-events", "-1"], "--max-events"),
        (["--max-changed-files=-5"], "--max-changed-files"),
        (["--max-chunks-per-file", "9" * 30], "--max-chunks-per-file"),
        (["--wait-ms", "soon"], "--wait-ms"),
        (["--persist=maybe"], "--persist"),
        (["--frobnicate"], "--frobnicate"),
        (["--repo", "nowhere"], "nowhere"),
    ],
)
def test_a_bad_argument_is_named(compute, words, named):
    assert named in compute(*words).failure(2)
    error = json.loads(compute(*words, "--json").out)
    assert (error["ok"], error["code"]) == (False, "INVALID_REQUEST")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_settings_apply_and_flags_win(compute, encoding):
    text = """{ // Comments and trailing commas, as the Node tool allows.\r
      "unknown": "http://x/*", /* */
      "indexing": {"diffs": {"compute": {"modes": ["prose"], "maxEvents": 2, "persist": false,}}},
    }"""
    Path(".pairofcleats.json").write_bytes(text.encode(encoding))
    summary = compute("--json").json
    assert (summary["modes"], summary["truncated"], summary["persisted"]) == (
        ["prose"],
        True,
        False,
    )
    flags = ("--mode", "code", "--max-events", 20000, "--persist")
    assert compute(*flags, "--json").json["diffId"] == SHOP_DIFF


def test_settings_choose_what_prune_keeps(compute, registry):
    compute()
    Path(".pairofcleats.json").write_text('{"indexing": {"diffs": {"keep": 0, "maxAgeDays": 0}}}')
    assert registry("prune", "--json").json["removed"] == [SHOP_DIFF]


@pytest.mark.parametrize(
    ("text", "named"), [("{oops", "malformed"), ('{"indexing": {"diffs": {"keep": -1}}}', "keep")]
)
def test_bad_settings_are_named(compute, text, named):
    Path(".pairofcleats.json").write_text(text)
    message = compute().failure(2)
    assert ".pairofcleats.json" in message
    assert named in message


def test_names_cannot_drive_the_terminal(diff, index, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    name = "a\x1b]0;x\x07\n\x9b\u202eb"
    old, new = index({name: ("1", [])}), index({name: ("2", [chunk(name)])})
    text = diff(old, new).text
    assert "a\\x1b]0;x\\x07\\n\\x9b\\u202eb" in text
    assert not any(char in text for char in ("\x1b]", "\x07", "\x9b", "\u202e"))


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal(shop, no_color, coloured):
    leader, follower = os.openpty()
    environment = os.environ | {"NO_COLOR": no_color, "TERM": "xterm"}
    words = [*COMMAND, "index", "diff", *SIDES, "--cache-dir", shop]
    subprocess.run(words, stdout=follower, env=environment, check=True)
    assert (b"\x1b[" in os.read(leader, 4096)) is coloured
    os.close(leader)
    os.close(follower)


@pytest.mark.parametrize("flags", [[], ["--compact"], ["--json"], ["--help"]])
def test_a_closed_pipe_ends_quietly(shop, flags):
    reader, writer = os.pipe()
    os.close(reader)
    words = [*COMMAND, "index", "diff", *SIDES, "--cache-dir", shop, *flags]
    done = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_output_to_a_full_disk_fails(shop):
    with open("/dev/full", "wb") as full:
        words = [*COMMAND, "index", "diff", *SIDES, "--cache-dir", shop, "--json"]
        done = subprocess.run(words, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (3, 1)
    assert "No space left" in done.stderr


def test_locale_and_hash_seed_change_nothing(index):
    names = ["é", "z", "Z", "😀", "\uffff"]
    old = index({name: ("1", []) for name in names})
    new = index({name: ("2", [chunk(n, calls=names) for n in names]) for name in names})
    args = ("index", "diff", "--from", old, "--to", new)
    plain = os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": "ascii", "PYTHONHASHSEED": "1"}
    assert spawn(*args, env=plain).text == spawn(*args).text
    files = [event["file"] for event in spawn(*args, "--compact", env=plain).events]
    assert list(dict.fromkeys(files)) == ["Z", "z", "é", "\uffff", "😀"]
