"""Push events from GitHub and GitLab: whether one is genuine, and which branch it moved."""

import base64
import hmac
import secrets
import time
from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

import msgspec

from pairofcleats.errors import InvalidRequest

# GitHub sends no event that is larger.
MAX_EVENT_BYTES = 25 << 20
_MAX_AGE_SECONDS = 300
_KEY_PREFIX = "whsec_"


class Push(NamedTuple):
    branch: str
    is_default: bool


class _Repository(msgspec.Struct):
    default_branch: str | None = None


class _Event(msgspec.Struct):
    ref: str
    after: str
    repository: _Repository | None = None  # GitHub names the default branch here,
    project: _Repository | None = None  # and GitLab here.


def new_secret() -> str:
    """In the form that GitLab demands of a signing token. Any text does for the other ways."""
    return _KEY_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def is_genuine(secret: str, headers: Mapping[str, str], body: bytes) -> bool:
    if signature := headers.get("x-hub-signature-256"):
        return _same(signature, f"sha256={hmac.digest(secret.encode(), body, 'sha256').hex()}")
    if "webhook-signature" in headers:
        return _is_signed_by_gitlab(secret, headers, body)
    return _same(headers.get("x-gitlab-token", ""), secret)


def pushed(headers: Mapping[str, str], body: bytes) -> Push | None:
    """None for any other event, such as a ping, a new tag or the deletion of a branch."""
    kind = headers.get("x-github-event") or headers.get("x-gitlab-event")
    if kind is None:
        raise InvalidRequest("The request has neither X-GitHub-Event nor X-Gitlab-Event.")
    if kind not in ("push", "Push Hook"):
        return None
    if body.startswith(b"payload="):  # GitHub sends a form unless it is told to send JSON.
        body = unquote_to_bytes(body.removeprefix(b"payload=").replace(b"+", b" "))
    try:
        event = msgspec.json.decode(body, type=_Event)
    except (msgspec.DecodeError, ValueError, RecursionError) as error:
        raise InvalidRequest(f"That is not a push event: {error}.") from None
    if not event.ref.startswith("refs/heads/") or not event.after.strip("0"):
        return None
    branch = event.ref.removeprefix("refs/heads/")
    defaults = [each.default_branch for each in (event.repository, event.project) if each]
    return Push(branch, branch in defaults)


def _is_signed_by_gitlab(secret: str, headers: Mapping[str, str], body: bytes) -> bool:
    """GitLab follows the Standard Webhooks specification, which signs the id and the time too."""
    id, stamp = headers.get("webhook-id", ""), headers.get("webhook-timestamp", "")
    try:
        key = base64.b64decode(secret.removeprefix(_KEY_PREFIX), validate=True)
        is_fresh = abs(int(time.time()) - int(stamp)) <= _MAX_AGE_SECONDS
    except ValueError:
        return False
    digest = hmac.digest(key, f"{id}.{stamp}.".encode() + body, "sha256")
    expected = f"v1,{base64.b64encode(digest).decode()}"
    return is_fresh and any(_same(each, expected) for each in headers["webhook-signature"].split())


def _same(sent: str, expected: str) -> bool:
    return hmac.compare_digest(sent.encode(), expected.encode())
