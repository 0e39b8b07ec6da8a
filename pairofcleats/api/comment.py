"""The one comment that a GitHub job keeps on its pull request."""

import os
import re
from collections.abc import Sequence
from time import sleep

from msgspec import Struct

from pairofcleats import jsontext
from pairofcleats.api.ci import PullRequest
from pairofcleats.api.github import GitHub, GitHubError, Refused, Unavailable
from pairofcleats.errors import Warn

_MARKER = "<!-- pairofcleats v1 job={job} run={run} -->"
_JOB_LOGIN = "github-actions[bot]"
_PAUSES = (1, 4)
_MAX_WAIT_SECONDS = 60


class _Author(Struct):
    login: str = ""


class _Posted(Struct):
    id: int
    body: str | None = None
    user: _Author | None = None


class Comment:
    """It is known by its author, and by a hidden first line that names the job and its run.

    `scope` is whatever tells this check from others in the same job and folder. `label` says
    all that to a reader.
    """

    def __init__(self, pull: PullRequest, scope: Sequence[str], warn: Warn) -> None:
        repository = _variable("GITHUB_REPOSITORY")
        if not re.fullmatch(r"[\w.-]+/[\w.-]+", repository, re.ASCII):
            raise GitHubError("GITHUB_REPOSITORY must have the form OWNER/NAME.")
        self._github = GitHub(_variable("GITHUB_API_URL"), _variable("GITHUB_TOKEN"))
        self._issues = f"/repos/{repository}/issues"
        self._pull, self._warn = pull, warn
        workflow, job, folder = _place_of_job()
        self._job = jsontext.digest(ascii([workflow, job, folder, *scope]))[:16]
        names = (workflow.rpartition("/")[2], job, "" if folder == "." else folder, *scope)
        self.label = ", ".join(filter(None, names))
        server, run_id = os.environ.get("GITHUB_SERVER_URL"), os.environ.get("GITHUB_RUN_ID")
        self.run_url = server and run_id and f"{server}/{repository}/actions/runs/{run_id}"
        run = os.environ.get("GITHUB_RUN_NUMBER", "")
        self._run = int(run) if run.isdecimal() else 0

    def put(self, text: str, *, create: bool = True) -> None:
        """Every attempt looks for the comment anew, as a request that failed may have made it."""
        body = f"{_MARKER.format(job=self._job, run=self._run)}\n{text}"
        for pause in (*_PAUSES, None):
            try:
                self._attempt(body, create)
                return
            except Unavailable as error:
                if pause is None or error.wait > _MAX_WAIT_SECONDS:
                    raise GitHubError(f"{error} Run the job again later.") from None
                sleep(max(pause, error.wait))
            except Refused as error:
                raise GitHubError(f"{error} {self._advice(error.status)}".rstrip()) from None

    def _attempt(self, body: str, create: bool) -> None:
        thread = f"{self._issues}/{self._pull.number}/comments"
        own = self._own(list(self._github.items(thread, list[_Posted])))
        if any((self._run_of(each) or 0) > self._run for each in own):
            self._warn("A later run has written the comment, so it was left as it is.")
            return
        is_kept = False
        for each in own:
            if is_kept:  # Two jobs of a matrix made one at the same moment.
                self._change("DELETE", each, None)
            else:
                is_kept = each.body == body or self._change("PATCH", each, {"body": body})
        if create and not is_kept:
            self._github.write("POST", thread, {"body": body})

    def _own(self, comments: list[_Posted]) -> list[_Posted]:
        """Anyone can copy the marker, and a token that may write can edit anyone's comment."""
        marked = [each for each in comments if self._run_of(each) is not None]
        if not marked:
            return []
        login = self._github.login() or _JOB_LOGIN
        return [each for each in marked if each.user and each.user.login == login]

    def _run_of(self, comment: _Posted) -> int | None:
        found = re.match(_MARKER.format(job=self._job, run=r"(\d{1,18})"), comment.body or "")
        return int(found[1]) if found else None

    def _change(self, method: str, comment: _Posted, content: jsontext.Json | None) -> bool:
        """Says whether the comment was still there."""
        try:
            self._github.write(method, f"{self._issues}/comments/{comment.id}", content)
        except Refused as error:
            if error.status not in (404, 410):
                raise
            return False
        return True

    def _advice(self, status: int) -> str:
        if status == 401:
            return "Check that the token has not expired."
        if status not in (403, 404):
            return ""
        if self._pull.is_from_fork and os.environ.get("GITHUB_EVENT_NAME") != "pull_request_target":
            return "A pull request from a fork gets a read-only token."
        return "The job needs the permission `pull-requests: write`."


def _variable(name: str) -> str:
    if value := os.environ.get(name, "").strip():
        return value
    raise GitHubError(f"{name} is not set.")


def _place_of_job() -> tuple[str, str, str]:
    """The workflow, the job and the folder: the same in every run, on any runner."""
    get = os.environ.get
    # Runs are numbered by the workflow's file, which is all that stands before the ref.
    workflow = get("GITHUB_WORKFLOW_REF", "").partition("@")[0].split("/", 2)[-1]
    try:
        folder = os.path.relpath(os.getcwd(), os.path.realpath(get("GITHUB_WORKSPACE", ".")))
    except ValueError:  # They are on two drives.
        folder = os.getcwd()
    return workflow, get("GITHUB_JOB", ""), folder.replace(os.sep, "/")
