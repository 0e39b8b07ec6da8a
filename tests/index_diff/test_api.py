import pytest

import pairofcleats
from tests.support import SHOP_DIFF


def test_the_four_operations(shop):
    diff = pairofcleats.compute_diff("snap:snap-before", "latest", cache_dir=shop)
    assert (diff.id, diff.persisted, diff.reused) == (SHOP_DIFF, True, False)
    assert diff.summary.modes_summary["code"].chunks.modified == 5

    event = next(diff.events(kinds="chunk.modified", paths=["shop/tax.py"]))
    assert isinstance(event, pairofcleats.ChunkEvent)
    assert (event.after.name, event.after.range.start_line) == ("rate_for", 1)
    assert event.changes == ("body",)

    assert list(pairofcleats.show_diff("8ee1", cache_dir=shop).events()) == list(diff.events())
    [entry] = pairofcleats.list_diffs(cache_dir=shop)
    assert (entry.from_ref, entry.summary.files_changed) == ("snap:snap-before", 10)
    assert pairofcleats.prune_diffs(cache_dir=shop, max_diffs=0, retain_days=0) == [entry]
    assert pairofcleats.list_diffs(cache_dir=shop) == []


def test_errors_carry_a_code(shop):
    with pytest.raises(pairofcleats.PairOfCleatsError) as raised:
        pairofcleats.compute_diff("tag:nope", "latest", cache_dir=shop)
    assert raised.value.code == "NOT_FOUND"
