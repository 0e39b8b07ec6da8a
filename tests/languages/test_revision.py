"""Caches trust `REVISION`, so one revision must never give two outlines for one source."""

from pathlib import Path

import msgspec
from xxhash import xxh3_64_hexdigest as digest

from pairofcleats.extract.outline import extract
from pairofcleats.extract.version import REVISION
from pairofcleats.languages.catalog import language_of
from tests.languages.table import all_sources
from tests.support.ledger import recorded

HERE = Path(__file__).parent


def test_a_changed_outline_needs_a_new_revision(request):

    now = {
        f"{REVISION} {path} {digest(source)} "
        + digest(msgspec.msgpack.encode(extract(source, language_of(path))))
        for path, source in all_sources()
    }
    inputs = [line.rpartition(" ")[0] for line in recorded(HERE / "outlines.txt", now, request)]
    assert len(inputs) == len(set(inputs)), "Raise REVISION, and undo the change to outlines.txt."
