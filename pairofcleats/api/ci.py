"""What a CI job should compare, read from GitHub Actions' or GitLab CI's environment."""

import os
from pathlib import Path

from pairofcleats import jsontext
from pairofcleats.errors import InvalidRequest
from pairofcleats.jsontext import Json


def ci_range() -> str:
    """For a pull request, since it left its target. For a push, since the commit before it."""
    event: Json = {}
    if path := os.environ.get("GITHUB_EVENT_PATH"):
        event = jsontext.read_document(Path(path), Json) or {}
    target = (
        event.get("pull_request", {}).get("base", {}).get("sha")
        or event.get("merge_group", {}).get("base_sha")
        or os.environ.get("CI_MERGE_REQUEST_DIFF_BASE_SHA")
    )
    previous = event.get("before") or os.environ.get("CI_COMMIT_BEFORE_SHA") or ""
    default = event.get("repository", {}).get("default_branch") or os.environ.get(
        "CI_DEFAULT_BRANCH"
    )
    if target:
        return f"git:{target}...HEAD"
    if previous.strip("0"):  # All zeros is a new branch.
        return f"git:{previous}..HEAD"
    if default:
        return f"git:origin/{default}...HEAD"
    raise InvalidRequest("--ci found no pull request or push to compare. Name the base instead.")
