"""Fetches one branch of a tenant's repository, within the operator's limits."""

import base64
import os
import re
import shutil
import subprocess
import time
from contextlib import suppress
from pathlib import Path

from pairofcleats.cache.clone import drop_ref_locks, initialise
from pairofcleats.errors import InvalidRequest, PairOfCleatsError
from pairofcleats.git.remote import settings_environment
from pairofcleats.git.repository import Git, Repository, failure
from pairofcleats.service.projects import is_branch
from pairofcleats.service.settings import ServiceSettings

_TIMEOUT_SECONDS = 900
_FETCHED = "refs/origin/HEAD"
_FETCH_OPTIONS = (
    "--quiet",
    "--depth=1",
    "--no-tags",
    "--no-write-fetch-head",
    "--no-auto-gc",
    "--recurse-submodules=no",
)
_MAX_ANSWER_BYTES = 1 << 20
# git exits with 128 whatever went wrong, so its words and those of curl are all that tells.
_PASSING = re.compile(
    rb"(returned error:|HTTP) (408|429|5\d\d)|could not resolve|(failed|unable) to connect"
    rb"|connection (reset|refused)|timed out|empty reply|(recv|send) failure|early EOF"
    rb"|unexpected disconnect|hung up unexpectedly|transfer closed|not closed cleanly"
    rb"|bytes missing|non-properly terminated|SSL_ERROR_SYSCALL|unexpected eof",
    re.IGNORECASE,
)


class FetchInterrupted(PairOfCleatsError):
    """A fetch failed in a way that may pass, such as by a dropped connection."""


class NoSuchBranch(InvalidRequest):
    pass


def fetch_branch(
    folder: Path, url: str, branch: str | None, token: str | None, settings: ServiceSettings
) -> tuple[Repository, str, str]:
    """The clone, the branch (by default the remote's own default) and its commit."""
    initialise(folder)
    drop_ref_locks(folder)
    remote = _Remote(folder, url, token, settings)
    branch = branch or remote.default_branch()
    try:
        remote.run("fetch", *_FETCH_OPTIONS, "--", url, f"+refs/heads/{branch}:{_FETCHED}")
        clone = Repository(folder, {"GIT_DIR": str(folder)})
        commit = clone.commit(_FETCHED)
        _check_size(clone, commit, settings)
    except PairOfCleatsError:
        # It may be oversized or damaged, and is only a cache.
        shutil.rmtree(folder, ignore_errors=True)
        raise
    return clone, branch, commit


class _Remote:
    """git sees none of the operator's configuration or credentials, and follows no redirect."""

    def __init__(
        self, folder: Path, url: str, token: str | None, settings: ServiceSettings
    ) -> None:
        self._folder, self._url, self._settings = folder, url, settings
        config = {
            "http.followRedirects": "false",
            "credential.helper": "",
            "fetch.unpackLimit": "1",
        }
        self._secrets: list[str] = []
        if token:
            login = token if ":" in token else f"x-access-token:{token}"
            basic = base64.b64encode(login.encode()).decode()
            config["http.extraHeader"] = f"Authorization: Basic {basic}"
            self._secrets = [basic, token, token.rpartition(":")[2] or token]
        self._git = Git(folder)
        inherited = {
            name: value
            for name, value in self._git.environment.items()
            if name.startswith("GIT_SSL_")
            or not (name.startswith("GIT_") or name.endswith("ASKPASS"))
        }
        self._git.environment = inherited | settings_environment(config)
        self._git.environment |= {
            "GIT_DIR": str(folder),
            "GIT_ALLOW_PROTOCOL": url.partition(":")[0],
            "GIT_CONFIG_NOSYSTEM": "1",
            "GIT_TERMINAL_PROMPT": "0",
            "LC_ALL": "C",
            **dict.fromkeys(("HOME", "XDG_CONFIG_HOME"), str(folder)),  # No .gitconfig, no .netrc.
        }

    def default_branch(self) -> str:
        first = self.run("ls-remote", "--symref", "--", self._url, "HEAD").split()
        if first[:1] != ["ref:"] or not is_branch(name := first[1].removeprefix("refs/heads/")):
            raise InvalidRequest("The repository has no default branch. Name one as `branch`.")
        return name

    def run(self, *args: str) -> str:
        """Stops git once the clone outgrows its limit, or time runs out."""
        deadline = time.monotonic() + _TIMEOUT_SECONDS
        limit = self._settings.max_repository_megabytes << 20
        with self._git.start(*args) as process:
            try:
                while True:
                    try:
                        output, complaint = process.communicate(timeout=0.5)
                        break
                    except subprocess.TimeoutExpired as late:
                        said = len(late.output or b"") + len(late.stderr or b"")
                    if _size(self._folder) > limit or said > _MAX_ANSWER_BYTES:
                        raise _too_large(self._settings)
                    if time.monotonic() > deadline:
                        raise PairOfCleatsError(f"The fetch took over {_TIMEOUT_SECONDS} seconds.")
            finally:
                process.kill()
        if process.returncode < 0:  # As when a supervisor stops the service and all its children.
            raise FetchInterrupted("The fetch was interrupted. Send the request again.")
        if process.returncode:
            for secret in self._secrets:
                complaint = complaint.replace(secret.encode(), b"***")
            ending = complaint[-1000:].replace(os.fsencode(self._folder), b".")
            raise _explained(str(failure(args[0], ending)).rstrip("."), complaint)
        return output.decode(errors="replace")


def _explained(cause: str, complaint: bytes) -> PairOfCleatsError:
    if b"couldn't find remote ref" in complaint:
        return NoSuchBranch(f"{cause}. Name a branch that exists as `branch`.")
    if _PASSING.search(complaint):
        return FetchInterrupted(f"{cause}. Send the request again when the git host answers.")
    return PairOfCleatsError(f"{cause}. Check the URL and X-Git-Token.")


def _check_size(clone: Repository, commit: str, settings: ServiceSettings) -> None:
    """The listing is read as it comes: a few small trees can name billions of files."""
    size, limit = 0, settings.max_repository_megabytes << 20
    with clone.start("ls-tree", "-r", "-t", "--long", commit) as process:
        assert process.stdout is not None
        try:
            for count, line in enumerate(process.stdout, 1):
                blob_size = line.split(None, 4)[3]  # A dash for a folder.
                size += len(line) + (int(blob_size) if blob_size.isdigit() else 0)
                if count > settings.max_repository_files or size > limit:
                    raise _too_large(settings)
        finally:
            process.kill()


def _size(folder: Path) -> int:
    total = 0
    for path in folder.glob("objects/pack/*"):
        with suppress(FileNotFoundError):
            total += path.stat().st_size
    return total


def _too_large(settings: ServiceSettings) -> InvalidRequest:
    limits = f"{settings.max_repository_megabytes:,} MiB or {settings.max_repository_files:,} files"
    return InvalidRequest(f"The repository is over the limit of {limits}.")
