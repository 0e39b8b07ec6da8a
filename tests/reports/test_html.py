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
    repo.commit(
        {"lib/a.py": "def f():\n    return 1\n", "lib/b.py": "def g(): ...", "web/c.js": "1"}
    )
    repo.commit({"lib/a.py": "def f():\n    return 2\n", "lib/b.py": "", "web/c.js": "2"})
    stored = cli("diff", "HEAD~", "HEAD", "--json").json["diffId"]
    html = cli("index", "diff", "show", stored, "--format", "html").text
    assert html == cli("diff", "HEAD~", "HEAD", "--format", "html").text
    page = browse(html)
    expect(page.locator("fieldset")).to_have_text(["Files3modified", "Symbols2modified1removed"])
    expect(page.locator(".folder")).to_have_text(["lib/4", "web/2"])
    page.click(".folder >> text=lib/")
    expect(page.locator(".name")).to_have_text(["f", "g"])
    page.uncheck("input[value='chunk.removed']")
    page.click("summary")
    expect(page.locator("pre .removed, pre .added")).to_have_text(
        ["-    return 1", "+    return 2"]
    )
    page.fill("#path", "B.PY")
    expect(page.locator("h3")).to_contain_text(["lib/b.py"])

    backgrounds = set()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        backgrounds.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    assert len(backgrounds) == 2


def test_names_stay_text(hostile, cli, browse):
    page = browse(cli("diff", "HEAD~", "HEAD", "--format", "html", "--impact").text)
    page.check("#open")
    expect(page.locator("h3").first).to_contain_text(SPELLED_OUT)
    expect(page.locator("script")).to_have_count(2)


def test_twenty_thousand_events_are_drawn_a_page_at_a_time(repo, cli, browse):
    repo.commit()
    repo.write({f"m{n}.py": "".join(f"def f{k}(): ...\n" for k in range(498)) for n in range(40)})
    page = browse(cli("diff", "--format", "html").text)
    expect(page.locator("#status")).to_have_text("20,000 events in 40 files")
    expect(page.locator(".row")).to_have_count(299)
    page.click("#more")
    expect(page.locator(".row")).to_have_count(598)
