"""The HTML report, in headless Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.reports import SPELLED_OUT

CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]

pytestmark = pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="needs Chromium")


@pytest.fixture
def browse(tmp_path):
    """Opens a report. It must ask for nothing else, show no dialog and log no error."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        page, trouble, file = browser.new_page(offline=True), [], tmp_path / "report.html"
        for event in ("pageerror", "console", "dialog"):
            page.on(event, lambda what: trouble.append(what))
        page.on(
            "request",
            lambda request: request.url.startswith(file.as_uri()) or trouble.append(request),
        )

        def open_report(html):
            file.write_text(html, encoding="utf-8")
            page.goto(file.as_uri())
            return page

        yield open_report
        browser.close()
    assert trouble == []


def test_totals_folders_filters_and_source(repo, cli, browse):
    tests = {"tests/test_a.py": "def test_f():\n    assert 1\n"}
    repo.commit({"lib/a.py": "def f():\n    return 1\n", "lib/b.py": "def g(): ..."} | tests)
    tests = {"tests/test_a.py": "def test_f():\n    assert 2\n"}
    repo.commit({"lib/a.py": "def f():\n    return 2\n", "lib/b.py": ""} | tests)
    stored = cli("diff", "HEAD~", "HEAD", "--json").json["diffId"]
    page = browse(cli("index", "diff", "show", stored, "--format", "html").text)
    expect(page.locator("#verdict")).to_have_text("This breaks something: 1 error.")
    expect(page.locator("fieldset")).to_have_text(["Files3modified", "Symbols2modified1removed"])
    expect(page.locator(".folder")).to_have_text(["lib/4", "tests/2"])
    page.check("#tests")
    expect(page.locator("fieldset")).to_have_text(["Files2modified", "Symbols1modified1removed"])
    expect(page.locator(".name")).to_have_text(["g", "f"])
    page.uncheck("input[value='chunk.removed']")
    page.click("summary")
    expect(page.locator("pre .removed, pre .added")).to_have_text(
        ["-    return 1", "+    return 2"]
    )
    expect(page.locator("pre mark")).to_have_text(["1", "2"])
    expect(page.locator("pre .keyword")).to_have_text(["def", "return", "return"])
    page.fill("#path", "B.PY")
    expect(page.locator("h3")).to_contain_text(["lib/b.py"])
    page.click("#copy")
    pasted = page.input_value("#markdown")
    assert ("1 error" in pasted, "`g` removed" in pasted, "`f`" in pasted) == (True, True, False)

    backgrounds = set()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        backgrounds.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    assert len(backgrounds) == 2


def test_it_names_what_did_not_parse(repo, cli, browse):
    repo.commit({"a.py": "def f():\n    return 1\n"})
    repo.write({"a.py": "def f():\n    return 1 +* ?\n"})
    page = browse(cli("diff", "--format", "html").text)
    expect(page.locator("#caveats li")).to_contain_text(["a.py: changes may be missing"])
    expect(page.locator("#caveats li")).to_be_visible()


def test_names_stay_text(hostile, cli, browse):
    page = browse(cli("diff", "HEAD~", "HEAD", "--format", "html", "--impact").text)
    page.check("#source")
    page.click("#copy")
    expect(page.locator("h3").first).to_contain_text(SPELLED_OUT)
    expect(page.locator("script")).to_have_count(2)


def test_twenty_thousand_events_are_folded_and_drawn_a_page_at_a_time(repo, cli, browse):
    repo.commit()
    repo.write({f"m{n}.py": "".join(f"def f{k}(): ...\n" for k in range(499)) for n in range(40)})
    page = browse(cli("diff", "--format", "html").text)
    expect(page.locator("#status")).to_have_text("19,960 symbols in 40 files")
    expect(page.locator(".row")).to_have_count(12)
    page.click("summary")
    expect(page.locator(".inner .row")).to_have_count(300)
    page.click("details .more")
    expect(page.locator(".inner .row")).to_have_count(499)
