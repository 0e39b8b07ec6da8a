"""How this copy was installed, and so which command adds an extra to it."""

import os
import shlex
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import msgspec
from packaging.requirements import Requirement

_NAME = "pairofcleats"
_EXTRAS = ("search", "service", "postgres", "milvus", "neo4j")


def command_to_add(extra: str) -> str:
    """A line for the user's shell. It installs from wherever this copy came from."""
    this, environment = _distribution(_NAME), Path(sys.prefix)
    # pipx and uv replace their record of the extras, so those that are there are named again.
    extras = [each for each in _EXTRAS if each == extra or (this and _has(this, each))]
    if (environment / "pipx_metadata.json").exists():
        installer = ["pipx", "install", "--force"]
    elif (environment / "uv-receipt.toml").exists():
        installer = ["uv", "tool", "install"]
    elif this and (this.read_text("INSTALLER") or "").strip() == "uv":
        installer, extras = ["uv", "pip", "install", "--python", sys.executable], [extra]
    else:
        installer, extras = [sys.executable, "-m", "pip", "install"], [extra]
    words = [*installer, *_source(this, f"[{','.join(extras)}]")]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _distribution(name: str) -> metadata.Distribution | None:
    try:
        return metadata.distribution(name)
    except metadata.PackageNotFoundError:
        return None


def _has(this: metadata.Distribution, extra: str) -> bool:
    needed = [
        each.name
        for each in map(Requirement, this.requires or ())
        if each.marker and each.marker.evaluate({"extra": extra})
    ]
    return bool(needed) and all(map(_distribution, needed))


def _source(this: metadata.Distribution | None, extras: str) -> list[str]:
    """Installers record a folder or a URL in `direct_url.json`, and an index not at all."""
    if this is None:
        return [f"{Path(__file__).parents[1]}{extras}"]
    try:
        origin = msgspec.json.decode(this.read_text("direct_url.json") or "")
        url = origin["url"]
    except (msgspec.DecodeError, LookupError, TypeError):
        return [f"{_NAME}{extras}"]
    if vcs := origin.get("vcs_info"):
        revision = f"@{vcs['requested_revision']}" if vcs.get("requested_revision") else ""
        return [f"{_NAME}{extras} @ {vcs['vcs']}+{url}{revision}"]
    if not url.startswith("file:"):
        return [f"{_NAME}{extras} @ {url}"]
    editable = ["--editable"] * bool(origin.get("dir_info", {}).get("editable"))
    return [*editable, f"{url2pathname(urlsplit(url).path)}{extras}"]
