import html
import json
import re
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from tests.reports import HOSTILE, SPELLED_OUT

SIDES = ("HEAD~", "HEAD")


@pytest.mark.parametrize("form", ["text", "json", "markdown", "github", "sarif", "junit"])
def test_findings(repo, cli, snapshot, form):
    caller = "from lib import f\ndef test_f():\n    f(1)\n"
    repo.commit({"lib.py": "def f(a): ...\ndef g(): ...\n", "tests/test_lib.py": caller})
    repo.write({"lib.py": "def f(): ...\ndef g(a=1): ...\n"})
    result = cli("check", "--format", form)
    assert result.status == 1
    assert re.sub(r'"version": "0[\d.]+"', "VERSION", result.out).split("\n") == snapshot


def test_a_stored_diff_as_markdown(compute, registry, snapshot):
    diff_id = compute("--algorithm", "semantic-v2", "--json").json["diffId"]
    assert registry("show", diff_id, "--format", "markdown").text == snapshot


@pytest.mark.parametrize(
    "command", [["check"], ["diff", "--patch", "--impact"]], ids=["check", "diff"]
)
def test_names_stay_text_in_markdown(hostile, cli, command):
    markdown = cli(*command, *SIDES, "--format", "markdown").out
    page = ElementTree.fromstring(
        f"<p>{MarkdownIt('js-default', {'html': True}).render(markdown)}</p>"
    )
    assert f"{SPELLED_OUT}.py" in "".join(page.itertext())
    assert not {node.tag for node in page.iter()} & {"script", "a", "em", "h1"}
    assert "\x1b" not in markdown


def test_names_stay_text_in_annotations(hostile, cli):
    *annotations, verdict = cli("check", *SIDES, "--format", "github").out.splitlines()
    assert (len(annotations), verdict) == (2, "Failed: 1 error, 1 warning.")
    for line in annotations:
        _, command, _ = line.split("::", 2)
        properties = dict(each.split("=") for each in command.partition(" ")[2].split(","))
        assert unquote(properties["file"]) == f"{SPELLED_OUT}.py"


def test_names_stay_text_in_sarif_junit_and_the_terminal(hostile, cli):
    [run] = json.loads(cli("check", *SIDES, "--format", "sarif").out)["runs"]
    uri = run["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
    assert unquote(uri) == f"{HOSTILE}.py"
    suite = ElementTree.fromstring(cli("check", *SIDES, "--format", "junit").out)
    assert [case.get("file") for case in suite.iter("testcase")] == [f"{SPELLED_OUT}.py"] * 2
    for command in (["check"], ["diff", "--patch"]):
        text = cli(*command, *SIDES).out
        assert (SPELLED_OUT in text, "\x1b" in text) == (True, False)


def test_markdown_fits_a_comment_and_says_what_is_left_out(repo, cli):
    repo.commit({"a.py": "".join(f"def é_function_{n}(): ...\n" for n in range(4000))})
    repo.write({"a.py": ""})
    for command in ("diff", "check"):
        markdown = cli(command, "--format", "markdown").out
        assert 60_000 < len(markdown.encode()) <= 65_536
        assert "are left out" in markdown.splitlines()[-1]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("@cache\n@a\n", "@a\nasync ", "modifiers (+async -@cache)"),
        ("@retry(1)\n", "@retry(2)\n", "modifiers (+@retry(2) -@retry(1))"),
        ("", "@a\n@b\n@c\n@d\n@e\n@g\n", "modifiers (+@a +@b +@c +@d and 2 more)"),
    ],
)
@pytest.mark.parametrize("form", ["text", "markdown", "html"])
def test_a_report_says_which_modifiers_changed(repo, cli, form, old, new, said):
    for start in old, new:
        repo.commit({"a.py": f"{start}def f(): ...\n"})
    for _ in "computed", "stored":
        shown = cli("diff", *SIDES, "--format", form).out
        assert said in html.unescape(shown).replace("\u200b", "")
