import sqlite3
from contextlib import closing

import pytest

from pairofcleats import sync_store
from pairofcleats.errors import BackendError
from tests.service import stores
from tests.support.cli import spawn
from tests.support.relay import Relay
from tests.support.servers import free_port

pytestmark = pytest.mark.servers
SERVER = "bolt"
LINKS = [["a.py", "total", "CALLS", "a.py", "rate"]]


@pytest.fixture
def relay(server, repo):
    repo.commit({"a.py": "def rate(): ...\ndef total(): return rate()\n"})
    with Relay(server.processes["bolt"].port) as relay:
        relay.url = f"bolt://root:testpassword@127.0.0.1:{relay.port}"
        yield relay


@pytest.fixture
def sync(tmp_path):
    return lambda url: sync_store(cache_dir=tmp_path / "cache", neo4j=url)[0]


@pytest.fixture
def links(server, tmp_path):
    def read():
        with closing(sqlite3.connect(tmp_path / "cache/sync.sqlite")) as database:
            [(scope,)] = database.execute("SELECT scope FROM repos")
        return stores.mirrors(server.environment, scope)["links"]

    return read


def test_a_dropped_connection_is_retried(relay, sync, links):
    struck = relay.fail_once(b"MERGE (a)", "drop")
    sync(relay.url)
    assert (len(struck), links()) == (1, LINKS)


@pytest.mark.parametrize("trigger", [b"", b"MERGE (a)"], ids=["from the start", "in mid-statement"])
def test_a_silent_server_is_given_up_and_caught_up_later(relay, sync, links, trigger):
    silence = []

    def fault(sent):
        silence.extend([sent] * (trigger in sent))
        return "swallow" if silence else None

    relay.fault = fault
    with pytest.raises(BackendError, match="no answer in 5 seconds") as caught:
        sync(relay.url)
    assert (caught.value.part, caught.value.is_passing) == ("graph store", True)
    relay.fault = lambda sent: None
    assert (sync(relay.url).files_added, links()) == (0, LINKS)


@pytest.mark.parametrize("is_down", [True, False], ids=["down", "wrong password"])
def test_a_failure_leaves_the_store_synced(relay, sync, is_down):
    with pytest.raises(BackendError) as caught:
        sync(f"bolt://root:mistaken@127.0.0.1:{free_port() if is_down else relay.port}")
    assert (caught.value.is_passing, "mistaken" in str(caught.value)) == (is_down, False)
    assert sync(None).files_added == 0


def test_notifications_are_not_printed(relay, tmp_path):
    """ArcadeDB sends none, so the relay adds one to each summary, in both of Bolt's forms."""
    added = []

    def text(value):
        return b"\xd0" + bytes([len(value)]) + value.encode()

    def record(**fields):
        return bytes([0xA0 + len(fields)]) + b"".join(text(k) + v for k, v in fields.items())

    said = text("The relationship type does not exist")
    code = text("Neo.ClientNotification.Statement.UnknownRelationshipTypeWarning")
    old = record(code=code, severity=text("WARNING"), description=said)
    new = record(
        neo4j_code=code,
        gql_status=text("01N51"),
        status_description=said,
        diagnostic_record=record(_severity=text("WARNING")),
    )
    extra = text("notifications") + b"\x91" + old + text("statuses") + b"\x91" + new

    def rewrite(answer):
        at = answer.rfind(
            b"\xb1\x70"
        )  # The tag of SUCCESS. Its length comes before, its map after.
        if at < 2 or b"\x84type" not in answer[at:]:
            return answer
        added.append(answer)
        length = int.from_bytes(answer[at - 2 : at]) + len(extra)
        head = length.to_bytes(2) + b"\xb1\x70" + bytes([answer[at + 2] + 2])
        return answer[: at - 2] + head + extra + answer[at + 3 :]

    relay.rewrite = rewrite
    result = spawn("sync", "--cache-dir", tmp_path / "cache", "--neo4j", relay.url)
    assert (result.status, result.err, bool(added)) == (0, "", True)
