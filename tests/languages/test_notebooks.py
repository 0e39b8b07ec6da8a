"""Jupyter notebooks."""

import json

import pytest

from pairofcleats.extract.outline import extract
from tests.languages.links import outline_of
from tests.languages.table import language_tests
from tests.support.repos import brief


def notebook(*sources, kernel="python", outputs=(), indent=1):
    """A source that starts with `md:` is a Markdown cell."""
    cells = [
        {
            "cell_type": "markdown" if source.startswith("md:") else "code",
            "execution_count": len(outputs),
            "id": f"c{len(outputs)}",
            "outputs": outputs,
            "source": source.removeprefix("md:").splitlines(keepends=True),
        }
        for source in sources
    ]
    whole = {"cells": cells, "metadata": {"kernelspec": {"language": kernel}}, "nbformat": 4}
    return json.dumps(whole, indent=indent).encode() + b"\n"


CELLS = (
    "md:# Remark on sales\n\nRemark below",
    "%matplotlib inline\nfrom shop.tax import rate\n!echo don't  stop \\\n  now",
    "def net(price):\n    names = !ls data\n    return (price\n        % rate())",
    "%%bash\nfor f in *; do\n  wc $f\ndone",
    "%%time\nclass Report:\n    def show(self): ...",
    "  net?\n  pip install tables",
)
MODULE = ["modified (module): body"]

TestNotebook = language_tests(
    "sales.ipynb",
    notebook(*CELLS),
    ["Function net(price)", "Class Report", "Method Report.show(self)"],
    {
        "a function": ("% rate", "* rate", ["modified net: body"]),
        "layout in a function": ("% rate", "%rate", ["modified net: format"]),
        "a magic": ("inline", "widget", MODULE),
        "a space in a command": ("t  stop", "t stop", MODULE),
        "a command in a function": ("ls data", "ls logs", ["modified net: body"]),
        "a cell of another language": ("wc $f", "wc $ f", MODULE),
        "prose": ("below", "above", ["modified (module): doc"]),
        "prose becomes code": (
            '"markdown"',
            '"code"',
            ["parse-error sales.ipynb", f"{MODULE[0]}, doc"],
        ),
    },
)


@pytest.mark.parametrize("kernel", ["python", "R"])
@pytest.mark.parametrize("indent", [1, None])
def test_running_it_again_is_format(changed, kernel, indent):
    outputs = [{"text": ["a\n", "\ud800"], "source": ["def f(): ..."], "data": float("nan")}]
    again = notebook(*CELLS, kernel=kernel, outputs=outputs, indent=indent)
    events = changed({"a.ipynb": notebook(*CELLS, kernel=kernel)}, {"a.ipynb": again})
    assert brief(events) == ["modified (module): format"]


@pytest.mark.parametrize(
    ("cell", "change"),
    [
        ("plot()@", "body"),
        ("a, b@  # Remark\n\n# Remark\n", "body"),
        ("a = 1; plot(\n  a\n) @", "body"),
        ("%%time\nplot()@", "body"),
        ("%time plot()@", "body"),
        ("if a:\n    plot()@", "body"),
        ("import a@", "body"),
        ("plot()  # Remark@", "doc"),
    ],
)
@pytest.mark.parametrize("later", [(), ("show()",)])
def test_a_semicolon_hides_the_output_of_a_cell(changed, cell, change, later):
    old, new = ({"a.ipynb": notebook(cell.replace("@", each), *later)} for each in ("", ";"))
    assert brief(changed(old, new)) == [f"modified (module): {change}"]


def test_a_semicolon_between_statements_is_layout(changed):
    old, new = ({"a.ipynb": notebook(cell)} for cell in ("a(); b();", "a()\nb();"))
    assert brief(changed(old, new)) == ["modified (module): format"]


def test_lines_are_those_of_the_file():
    data = notebook(*CELLS, outputs=[{"text": ["a"]}])
    outline, lines = outline_of("a.ipynb", data), ["", *data.decode().split("\n")]
    span = outline.chunks[1].range
    assert "def net" in lines[span.start_line] and "% rate()" in lines[span.end_line]
    assert "import rate" in lines[outline.imports[0].line]


@pytest.mark.parametrize(
    ("cells", "change"), [(("md:Costs", "x <- 1"), "doc"), (("md:Sales", "x < -1"), "body")]
)
def test_another_kernel(changed, cells, change):
    old, new = (notebook(*each, kernel="R") for each in (("md:Sales", "x <- 1"), cells))
    assert brief(changed({"a.ipynb": old}, {"a.ipynb": new})) == [f"modified (module): {change}"]


@pytest.mark.parametrize(
    "whole",
    [
        {"worksheets": [{"cells": [{"cell_type": "code", "input": ["def f():\n", "  pass"]}]}]},
        {"cells": [{"cell_type": "code", "source": "def f():\r\n  pass"}], "metadata": None},
    ],
)
def test_other_ways_to_write_one(whole):
    assert outline_of("a.ipynb", json.dumps(whole)).chunks[1].name == "f"


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (b'{\n"cells": [\n<<<<<<< ours\n', "invalid JSON at line 3"),
        (b'{\n"cells": [\n', "invalid JSON at line 2"),
        (b"{}", "not a notebook (it has no cells)"),
        (b"[]", "not a notebook"),
        (b'{"cells": [{"cell_type": "code", "source": 1}]}', "not a notebook"),
    ],
)
def test_a_malformed_notebook(text, error):
    assert extract(text, "notebook").parse_error.startswith(error)


def test_a_patch_shows_the_source(repo, cli):
    repo.commit({"a.ipynb": notebook('print("a")', "show()")})
    repo.commit({"a.ipynb": notebook('print("b")', "show()", outputs=[{"text": ["noise"]}])})
    lines = [line.strip() for line in cli("diff", "HEAD~", "HEAD", "--patch").text.split("\n")]
    assert [line for line in lines if line.startswith(("+", "-"))] == ['-print("a")', '+print("b")']


def test_a_search_finds_the_source_and_not_the_outputs(repo, cli):
    repo.commit({"a.ipynb": notebook('def net():\n    return "é"', outputs=[{"text": ["net"]}])})
    assert cli("sync").status == 0
    found = cli("search", "net", "--json").json["results"]
    assert [each["snippet"] for each in found] == ['def net():\n    return "é"']


def test_a_notebook_uses_an_api_and_offers_none(repo, cli):
    repo.commit({"shop/tax.py": "def rate(): ...\n", "shop/tax.ipynb": notebook(*CELLS)})
    repo.commit({"shop/tax.py": None, "shop/tax.ipynb": notebook(CELLS[1], "def rate(): ...")})
    report = json.loads(cli("check", "HEAD~", "HEAD", "--json").out)
    assert sorted((f["file"], f["symbol"]) for f in report["findings"]) == [
        ("shop/tax.ipynb", "rate"),
        ("shop/tax.py", "rate"),
    ]
