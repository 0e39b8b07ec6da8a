"""Every `console` block in the docs is run, and must print what it shows.

`bin/test --snapshot-update` rewrites the blocks. Without jq, the pages that use it are skipped,
except under `--all`.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import pairofcleats
from tests.support import FIXTURES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?<=```console\n).*?(?=^```)", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ ((?:.*[\\|]\n)*.*)\n", re.MULTILINE)


def name(page):
    return page.relative_to(ROOT).as_posix()


def anchors(page):
    """Those that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=name)
def test_commands_print_what_the_page_shows(page, request, tmp_path):
    commands = [
        each for block in BLOCK.findall(page.read_text()) for each in COMMAND.findall(block)
    ]
    needs_jq = any(re.search(r"(^|\s)jq ", command) for command in commands)
    if needs_jq and not shutil.which("jq") and not request.config.getoption("--all"):
        pytest.skip("needs jq, which `bin/test --all` installs")
    shutil.copytree(FIXTURES, "fixtures", ignore=shutil.ignore_patterns("diffs", "locks"))
    scripts = Path(sys.executable).parent
    Path("bin").symlink_to(scripts)
    if "fixtures/shop-repo" not in page.read_text() and "--repo demo" in page.read_text():
        subprocess.run(["fixtures/shop-repo", "demo"], check=True)
    environment = os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}

    # A `cd` holds for the page's later blocks, as it does for a reader.
    place = tmp_path / "place"
    place.write_text(os.getcwd())
    environment["PLACE"] = str(place)

    def run(block):
        script = 'set -o pipefail; exec 2>&1; cd "$(<"$PLACE")"\n' + "".join(
            f"cat <<'PROMPT'\n$ {command}\nPROMPT\n{command} || echo \"[exit $?]\"\n"
            for command in COMMAND.findall(block[0])
        )
        script += 'pwd > "$PLACE"'
        return subprocess.check_output(["bash", "-c", script], env=environment, encoding="utf-8")

    fresh = BLOCK.sub(run, page.read_text())
    if request.config.option.update_snapshots:
        page.write_text(fresh)
    assert page.read_text() == fresh


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    broken = []
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (path or page.name)
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []


def test_every_public_name_loads_and_is_documented():
    page = (ROOT / "docs/python.md").read_text()
    for public in pairofcleats.__all__:
        assert getattr(pairofcleats, public) is not None
        assert re.search(rf"`{public}\b", page), public
