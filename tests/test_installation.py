"""A missing extra names the command that adds it, however the product was installed."""

import json
import shlex
import sys
from importlib import metadata

import pytest

from pairofcleats.errors import PairOfCleatsError, extra
from tests.support import ROOT

PIP = [sys.executable, "-m", "pip", "install"]
PIPX, UV_TOOL = "pipx_metadata.json", "uv-receipt.toml"
CLONE = {"url": "file:///my%20code/cleats", "dir_info": {}}
GIT = {"url": "https://example.com/cleats.git", "vcs_info": {"vcs": "git", "commit_id": "abc"}}
TAG = GIT | {"vcs_info": GIT["vcs_info"] | {"requested_revision": "v1"}}
REQUIRES = [
    "click",
    "numpy; extra == 'search'",
    "numpy; extra == 'neo4j'",
    "neo4j; extra == 'neo4j'",
    "numpy; extra == 'service'",
    "fastapi; extra == 'service'",
]


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Makes an environment that holds only what is put in it, and gives a way to do that."""
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    discover = metadata.Distribution.discover
    monkeypatch.setattr(
        metadata.Distribution, "discover", lambda name: discover(name=name, path=[str(tmp_path)])
    )

    def write(name, origin=None, installer="pip", requires=()):
        folder = tmp_path / f"{name}-1.dist-info"
        folder.mkdir()
        lines = [f"Name: {name}", "Version: 1", *(f"Requires-Dist: {each}" for each in requires)]
        (folder / "METADATA").write_text("\n".join(lines))
        (folder / "INSTALLER").write_text(f"{installer}\n")
        if origin is not None:
            (folder / "direct_url.json").write_text(json.dumps(origin))

    return write


def advice(name):
    with pytest.raises(PairOfCleatsError, match="absent is missing") as caught, extra(name):
        raise ModuleNotFoundError(name="absent")
    return shlex.split(str(caught.value).partition("running: ")[2])


@pytest.mark.parametrize(
    ("marker", "installer", "origin", "command"),
    [
        (None, "pip", CLONE, [*PIP, "/my code/cleats[search]"]),
        (None, "pip", CLONE | {"dir_info": {"editable": True}}, [*PIP, "--editable", "/my code/cleats[search]"]),
        (None, "pip", {"url": "https://example.com/c.whl", "archive_info": {}}, [*PIP, "pairofcleats[search] @ https://example.com/c.whl"]),
        (None, "pip", None, [*PIP, "pairofcleats[search]"]),
        (None, "pip", [], [*PIP, "pairofcleats[search]"]),
        (None, "uv", CLONE, ["uv", "pip", "install", "--python", sys.executable, "/my code/cleats[search]"]),
        (PIPX, "pip", CLONE, ["pipx", "install", "--force", "/my code/cleats[search]"]),
        (PIPX, "uv", GIT, ["pipx", "install", "--force", "pairofcleats[search] @ git+https://example.com/cleats.git"]),
        (UV_TOOL, "uv", TAG, ["uv", "tool", "install", "pairofcleats[search] @ git+https://example.com/cleats.git@v1"]),
    ],
)  # fmt: skip
def test_it_names_the_installer_and_the_source(
    install, tmp_path, marker, installer, origin, command
):
    install("pairofcleats", origin, installer, REQUIRES)
    if marker:
        (tmp_path / marker).touch()
    assert advice("search") == command


@pytest.mark.parametrize("marker", [PIPX, UV_TOOL])
def test_it_keeps_the_extras_that_are_there(install, tmp_path, marker):
    install("pairofcleats", CLONE, requires=REQUIRES)
    install("numpy")
    install("neo4j")
    (tmp_path / marker).touch()
    assert advice("milvus")[-1] == "/my code/cleats[search,milvus,neo4j]"


def test_a_copy_that_was_never_installed_names_its_own_folder(install):
    assert advice("search") == [*PIP, f"{ROOT}[search]"]
