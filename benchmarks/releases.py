"""Git repositories made from a package's published wheels: a commit and a tag for each release."""

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Sequence
from pathlib import Path

WORK = Path(__file__).with_name(".work")

_IDENTITY = {
    f"GIT_{role}_{field}": value
    for role in ("AUTHOR", "COMMITTER")
    for field, value in (("NAME", "bench"), ("EMAIL", "bench@localhost"), ("DATE", "@0 +0000"))
}


def git(repo: Path, *args: str) -> bytes:
    return subprocess.check_output(
        ["git", "-c", "gc.auto=0", "-C", repo, *args], env=os.environ | _IDENTITY
    )


def release_repo(package: str, *versions: str) -> Path:
    """Tags are `v` and the version. Nothing from the package is run."""
    repo = WORK / f"{package}-{versions[0]}-{versions[-1]}"
    if not repo.exists():
        WORK.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=WORK) as scratch:
            draft = Path(scratch, "repo")
            git(WORK, "init", "--quiet", str(draft))
            for version in versions:
                git(draft, "rm", "-r", "--quiet", "--ignore-unmatch", ".")
                _unpack(f"{package}=={version}", draft)
                git(draft, "add", "--all", "--force")
                git(draft, "commit", "--quiet", "--allow-empty", "--message", version)
                git(draft, "tag", f"v{version}")
            git(draft, "gc", "--quiet")  # Packed, as a clone is.
            draft.rename(repo)
    return repo


def _unpack(requirement: str, target: Path) -> None:
    with tempfile.TemporaryDirectory() as downloads:
        options = ["-qq", "--no-deps", "--only-binary=:all:", "--dest", downloads]
        subprocess.run([sys.executable, "-m", "pip", "download", *options, requirement], check=True)
        [wheel] = Path(downloads).iterdir()
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(target)
    for metadata in target.glob("*.dist-info"):
        shutil.rmtree(metadata)


def peer(name: str, version: str, command: str | None = None, also: Sequence[str] = ()) -> Path:
    """A peer's command from PyPI, in an environment of its own."""
    home = WORK / f"peer-{name}-{version}"
    path = home / "bin" / (command or name)
    if not path.exists():
        subprocess.run([sys.executable, "-m", "venv", "--clear", home], check=True)
        subprocess.run(
            [home / "bin/pip", "install", "-qq", f"{name}=={version}", *also], check=True
        )
    return path
