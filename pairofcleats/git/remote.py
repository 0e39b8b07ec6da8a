"""Partial clones: commits and trees come at once, and blobs only when they are needed."""

from collections.abc import Iterable, Mapping

from pairofcleats.git.repository import Git, Repository, require_recent_git

_BLOBS_A_FETCH = 5000
_QUIETLY = ("--quiet", "--no-tags", "--no-write-fetch-head", "--recurse-submodules=no")


def settings_environment(settings: Mapping[str, str]) -> dict[str, str]:
    """git settings that reach neither a file nor a command line, as a URL's password must not."""
    require_recent_git()
    environment = {"GIT_CONFIG_COUNT": str(len(settings))}
    for number, (key, value) in enumerate(settings.items()):
        environment |= {f"GIT_CONFIG_KEY_{number}": key, f"GIT_CONFIG_VALUE_{number}": value}
    return environment


def fetch_refs(git: Git) -> None:
    """Mirror the branches, the tags and HEAD of `origin` in a bare repository."""
    # As a pattern, HEAD may be absent, which it is when the default branch has no commit.
    refspecs = (
        "+refs/heads/*:refs/heads/*",
        "+refs/tags/*:refs/tags/*",
        "+HEAD*:refs/origin/HEAD*",
    )
    options = ("--prune", "--update-head-ok", "--filter=blob:none")
    git.run("-c", "gc.autoDetach=false", "fetch", *_QUIETLY, *options, "origin", *refspecs)


def fetch_missing(repository: Repository, commit: str, ids: Iterable[str]) -> None:
    """Left to itself, git would fetch each blob in a request of its own."""
    listing = repository.run(
        "rev-list", "--objects", "--no-object-names", "--missing=print", "--no-walk", commit
    )
    missing = sorted({line[1:] for line in listing.split() if line[0] == "?"}.intersection(ids))
    promisors = repository.attempt(
        "config", "--name-only", "--get-regexp", r"^remote\..*\.promisor$"
    )
    if not promisors:
        return
    remote = promisors.split("\n")[0].removeprefix("remote.").removesuffix(".promisor")
    for at in range(0, len(missing), _BLOBS_A_FETCH):
        repository.run(
            *("-c", "fetch.negotiationAlgorithm=noop", "fetch", *_QUIETLY, "--no-auto-gc"),
            *("--filter=blob:none", "--stdin", "--", remote),
            feed="\n".join(missing[at : at + _BLOBS_A_FETCH]).encode() + b"\n",
        )
