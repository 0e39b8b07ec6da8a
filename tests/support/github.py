"""As much of GitHub's API as a comment needs, on loopback."""

import itertools
import json
import re
from urllib.parse import parse_qs, urlsplit

from tests.support.web import LoopbackServer

BOT = "github-actions[bot]"
LOGINS = {"job-s3cret": BOT, "fork-s3cret": BOT, "app-s3cret": "app[bot]", "own-s3cret": "owner"}


def reply(status, content, **headers):
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    return status, named, json.dumps(content).encode()


class GitHubHost(LoopbackServer):
    """Serves pull request 7 of shop/shop, under the paths of GitHub Enterprise if asked to.

    `script[METHOD]` lists what to do first about such requests. An entry is an answer, or a
    function of the usual handler that gives one.
    """

    def __init__(self, *, enterprise=False):
        super().__init__()
        self.rest, self.graphql = ("/api/v3", "/api/graphql") if enterprise else ("", "/graphql")
        self.api = self.url + self.rest
        self.comments, self.script, self.calls = [], {}, []
        self._ids = itertools.count(3_000_000_000)

    def add(self, login, body):
        comment = {"id": next(self._ids), "user": login and {"login": login}, "body": body}
        self.comments.append(comment)
        return comment

    @property
    def bodies(self):
        return [comment["body"] for comment in self.comments]

    def answer(self, request, body):
        method = "GRAPHQL" if request.path == self.graphql else request.command
        self.calls.append(method)
        if not self.script.get(method):
            return self._serve(method, request, body)
        step = self.script[method].pop(0)
        return step(lambda: self._serve(method, request, body)) if callable(step) else step

    def _serve(self, method, request, body):
        token = request.headers.get("Authorization", "").removeprefix("Bearer ")
        if token not in LOGINS:
            return reply(401, {"message": "Bad credentials"})
        if method == "GRAPHQL":
            return reply(200, {"data": {"viewer": {"login": LOGINS[token]}}})
        url = urlsplit(request.path)
        issues = f"{self.rest}/(?:repos/shop/shop|repositories/1)/issues"
        route = re.fullmatch(rf"{issues}/(?:7/comments|comments/(\d+))", url.path)
        if not route or bool(route[1]) != (method in ("PATCH", "DELETE")):
            return reply(404, {"message": "Not Found"})
        if method == "GET":
            return self._page({name: int(value) for name, [value] in parse_qs(url.query).items()})
        if token == "fork-s3cret":
            return reply(403, {"message": "Resource not accessible by integration"}, X_RateLimit_Remaining=999, X_RateLimit_Reset=1)  # fmt: skip
        text = json.loads(body)["body"] if body else ""
        if len(text) > 65_536:
            errors = [{"field": "body", "message": "Body is too long"}]
            return reply(422, {"message": "Validation Failed", "errors": errors})
        if method == "POST":
            return reply(201, self.add(LOGINS[token], text))
        return self._change(int(route[1]), text if method == "PATCH" else None)

    def _page(self, query):
        size, page = min(query.get("per_page", 30), 100), query.get("page", 1)
        place = f"{self.api}/repositories/1/issues/7/comments?per_page={size}&page="
        links = [f'<{place}{page - 1}>; rel="prev"'] * (page > 1)
        links += [f'<{place}{page + 1}>; rel="next"'] * (page * size < len(self.comments))
        return reply(200, self.comments[(page - 1) * size : page * size], Link=", ".join(links))

    def _change(self, id, text):
        """As on GitHub, whoever may write may change anyone's comment."""
        comment = next((each for each in self.comments if each["id"] == id), None)
        if comment is None:
            return reply(404, {"message": "Not Found"})
        if text is None:
            self.comments.remove(comment)
            return 204, {}, b""
        comment["body"] = text
        return reply(200, comment)
