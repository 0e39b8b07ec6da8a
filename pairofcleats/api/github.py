"""Requests to GitHub's API, with the standard library alone, as the base install has no client."""

import re
import time
import urllib.request
from collections.abc import Iterator
from http.client import HTTPException, HTTPMessage
from typing import NamedTuple, TypeVar
from urllib.parse import urljoin, urlsplit

import msgspec

from pairofcleats import __version__, jsontext
from pairofcleats.errors import PairOfCleatsError, without_secrets
from pairofcleats.jsontext import MAX_DOCUMENT_BYTES, Json

T = TypeVar("T")

# GitHub itself gives up on a request after 10 seconds.
TIMEOUT_SECONDS = 20.0
_MAX_REDIRECTS = 5
_MAX_PAGES = 100
_MAX_MESSAGE = 300
# What GitHub asks for when a rate limit names no time.
_RATE_LIMIT_SECONDS = 60.0


class GitHubError(PairOfCleatsError):
    """A request that failed. Its message never holds the token."""


class Refused(GitHubError):
    """GitHub would give the same answer again."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


class Unavailable(GitHubError):
    """It may work after `wait` seconds. A write may have been carried out all the same."""

    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait


class _Answer(NamedTuple):
    url: str
    status: int
    headers: HTTPMessage
    body: bytes


class _Complaint(msgspec.Struct):
    message: str = ""
    errors: list[Json | str] = []


class _Viewer(msgspec.Struct):
    login: str


class _Data(msgspec.Struct):
    viewer: _Viewer | None = None


class _Query(msgspec.Struct):
    data: _Data | None = None


class GitHub:
    """The token goes to the scheme, host and port of `url`, and nowhere else."""

    def __init__(self, url: str, token: str) -> None:
        if not re.fullmatch(r"https?://[^/@?#\s]+(/[!-~]*)?", url):
            raise GitHubError("GITHUB_API_URL must be an HTTP(S) address, with no password in it.")
        if not re.fullmatch(r"[!-~]+", token):
            raise GitHubError("GITHUB_TOKEN holds characters that a header cannot.")
        self._root, self._token = url.rstrip("/"), token
        # The usual opener would follow a redirect to any host, and turn a POST into a GET.
        self._opener = urllib.request.OpenerDirector()
        self._opener.add_handler(urllib.request.ProxyHandler())
        self._opener.add_handler(urllib.request.HTTPHandler())
        self._opener.add_handler(urllib.request.HTTPSHandler())

    def write(self, method: str, path: str, content: Json | None = None) -> None:
        self._request(method, self._root + path, content)

    def items(self, path: str, shape: type[list[T]]) -> Iterator[T]:
        """Every page of a list."""
        url = f"{self._root}{path}?per_page=100"
        for _ in range(_MAX_PAGES):
            answer = self._request("GET", url)
            yield from self._decode(answer, shape)
            following = re.search(r'<([^>]*)>;\s*rel="next"', answer.headers.get("Link", ""))
            if not following:
                return
            url = self._follow(answer, following[1])
        raise GitHubError(f"GitHub's list is longer than the limit of {_MAX_PAGES} pages.")

    def login(self) -> str | None:
        """Whose token it is, if GitHub says. REST's `/user` refuses the token of a job or app."""
        url = self._root.removesuffix("/v3") + "/graphql"
        try:
            answer = self._request("POST", url, {"query": "{ viewer { login } }"})
        except Refused:
            return None
        data = self._decode(answer, _Query).data
        return data.viewer.login if data and data.viewer else None

    def _request(self, method: str, url: str, content: Json | None = None) -> _Answer:
        for _ in range(1 + _MAX_REDIRECTS):
            answer = self._send(method, url, content)
            if 200 <= answer.status < 300:
                return answer
            if answer.status not in (301, 302, 307, 308) or "Location" not in answer.headers:
                raise self._failure(answer)
            url = self._follow(answer, answer.headers["Location"])
        raise GitHubError(f"GitHub redirected the request more than {_MAX_REDIRECTS} times.")

    def _send(self, method: str, url: str, content: Json | None) -> _Answer:
        headers = {
            "Accept": "application/vnd.github+json",
            "Authorization": f"Bearer {self._token}",
            "Content-Type": "application/json",
            "User-Agent": f"pairofcleats/{__version__}",
        }
        data = None if content is None else msgspec.json.encode(content)
        try:
            request = urllib.request.Request(url, data, headers, method=method)
            with self._opener.open(request, timeout=TIMEOUT_SECONDS) as response:
                body = response.read(MAX_DOCUMENT_BYTES)
                return _Answer(url, response.status, response.headers, body)
        except (OSError, HTTPException, ValueError) as error:
            cause = self._quoted(str(getattr(error, "reason", error)))
            raise Unavailable(f"{self._root} did not answer ({cause}).") from None

    def _follow(self, answer: _Answer, link: str) -> str:
        try:
            url = urljoin(answer.url, link)
            if urlsplit(url.lower())[:2] == urlsplit(self._root.lower())[:2]:
                return url
        except ValueError:
            pass
        place = self._quoted(link.partition("?")[0])
        raise GitHubError(f"GitHub pointed to {place}, and the token goes only to {self._root}.")

    def _decode(self, answer: _Answer, shape: type[T]) -> T:
        try:
            return jsontext.decode(answer.body, msgspec.json.Decoder(shape))
        except jsontext.Malformed as error:
            cause = self._quoted(str(error))
            raise Unavailable(f"GitHub's answer cannot be read ({cause}).") from None

    def _failure(self, answer: _Answer) -> GitHubError:
        try:
            complaint = self._decode(answer, _Complaint)
        except Unavailable:
            complaint = _Complaint()
        details = (e if isinstance(e, str) else e.get("message") for e in complaint.errors)
        said = self._quoted(": ".join(str(each) for each in (complaint.message, *details) if each))
        message = f"GitHub answered {answer.status}{f' ({said})' if said else ''}."
        wait = _named_wait(answer.headers)
        if answer.status == 429 or (
            answer.status == 403 and (wait is not None or "rate limit" in said.lower())
        ):
            return Unavailable(message, _RATE_LIMIT_SECONDS if wait is None else wait)
        if answer.status == 408 or answer.status >= 500:
            return Unavailable(message, wait or 0)
        return Refused(message, answer.status)

    def _quoted(self, text: str) -> str:
        """Words of a server, which may repeat what it was sent."""
        return " ".join(without_secrets(text.replace(self._token, "***")).split())[:_MAX_MESSAGE]


def _named_wait(headers: HTTPMessage) -> float | None:
    """The seconds for which GitHub wants no request."""

    def number(name: str) -> int | None:
        value = headers.get(name, "").strip()
        return int(value) if re.fullmatch(r"[0-9]{1,12}", value) else None

    if (seconds := number("Retry-After")) is not None:
        return seconds
    if number("X-RateLimit-Remaining") == 0 and (reset := number("X-RateLimit-Reset")):
        return max(0, reset - time.time())
    return None
