import io
import os

import pytest

from pairofcleats.errors import BackendError
from pairofcleats.service.objects import Objects
from tests.support.relay import Relay
from tests.support.servers import free_port
from tests.support.web import LoopbackServer

pytestmark = pytest.mark.servers
SERVER = "s3"


@pytest.fixture
def relay(server, monkeypatch):
    """The keys are explicit, so nothing asks a cloud's metadata service for any."""
    for name in [name for name in os.environ if name.startswith("AWS_")]:
        monkeypatch.delenv(name)
    for name, value in server.environment.items():
        if name.startswith("AWS_"):
            monkeypatch.setenv(name, value)
    with Relay(server.processes["s3"].port) as relay:
        monkeypatch.setenv("AWS_ENDPOINT_URL", f"http://127.0.0.1:{relay.port}")
        yield relay


ACTIONS = {
    "put": lambda objects: objects.put("a/b", b"text"),
    "get": lambda objects: objects.get("a/b"),
    "keys": lambda objects: objects.keys("a"),
    "delete": lambda objects: objects.delete(["a/b"]),
}


def failure(action, url="s3://code/index"):
    with pytest.raises(BackendError) as caught:
        ACTIONS[action](Objects(url))
    assert caught.value.part == "object store"
    return caught.value


@pytest.mark.parametrize("action", ACTIONS)
@pytest.mark.parametrize(
    ("variable", "code"),
    [
        ("AWS_SECRET_ACCESS_KEY", "SignatureDoesNotMatch"),
        ("AWS_ACCESS_KEY_ID", "InvalidAccessKeyId"),
    ],
)
def test_an_error_keeps_its_code(relay, monkeypatch, action, variable, code):
    monkeypatch.setenv(variable, "mistaken")
    error = failure(action)
    assert (code in str(error), "mistaken" in str(error), error.is_passing) == (True, False, False)


def test_a_missing_bucket_is_not_a_missing_object(relay):
    assert Objects("s3://code/index").get("none") is None
    assert "NoSuchBucket" in str(failure("get", "s3://typo/index"))


def test_a_refused_connection_may_pass(relay, monkeypatch):
    monkeypatch.setenv("AWS_ENDPOINT_URL", f"http://127.0.0.1:{free_port()}")
    assert failure("get").is_passing


def test_a_time_out_is_retried(relay, monkeypatch):
    """One that, like the default of 30 seconds, outlasts the library's own window for retries."""
    monkeypatch.setenv("AWS_TIMEOUT", "10500ms")
    objects, struck = Objects("s3://code/index"), relay.fail_once(b"PUT /", "swallow")
    objects.put("slow", io.BytesIO(b"whole text"))
    assert (len(struck), objects.get("slow")) == (1, b"whole text")


def test_a_deletion_that_times_out_is_retried(relay, monkeypatch):
    Objects("s3://code/index").put("old/a", b"")
    monkeypatch.setenv("AWS_TIMEOUT", "2s")
    objects, struck = Objects("s3://code/index"), relay.fail_once(b" HTTP/1.1", "swallow")
    objects.delete(["old/a"])
    assert (len(struck), objects.keys("old")) == (1, [])


def test_a_silent_store_is_given_up(relay, monkeypatch):
    monkeypatch.setenv("AWS_TIMEOUT", "200ms")
    relay.fault = lambda sent: "swallow"
    error = failure("delete")
    assert ("timed out" in str(error), error.is_passing) == (True, True)


class Amazon(LoopbackServer):
    """Unlike SeaweedFS, it breaks the line after the XML declaration, and repeats the token."""

    def answer(self, request, body):
        error = (
            "<Code>ExpiredToken</Code><Message>It has expired.</Message><Token-0>s3cret</Token-0>"
        )
        return 400, {}, f'<?xml version="1.0"?>\n<Error>{error}</Error>'.encode()


def test_an_error_in_amazons_layout(relay, monkeypatch):
    with Amazon() as amazon:
        monkeypatch.setenv("AWS_ENDPOINT_URL", amazon.url)
        message = str(failure("get"))
    assert message.endswith("400 Bad Request: ExpiredToken: It has expired.")
    assert "s3cret" not in message
