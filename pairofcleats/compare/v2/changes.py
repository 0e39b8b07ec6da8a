"""Says what differs between two chunks that were matched."""

from pairofcleats.compare.emit import edges_of
from pairofcleats.compare.v2.items import Item


def changes(
    old: Item, new: Item, *, relations: bool, renamed: bool, rearranged: bool = False
) -> tuple[str, ...]:
    """A chunk is `rearranged` if one of its members stands at another point of its code."""
    before, after = old.chunk, new.chunk
    if before.symbol and after.symbol:
        was, now = before.symbol.fingerprints, after.symbol.fingerprints
        if was == now and not (renamed or rearranged) and before.kind == after.kind:
            return ()
        differs = {
            "signature": was.signature != now.signature,
            "modifiers": was.modifiers != now.modifiers,
            "body": was.body != now.body or rearranged,
            "doc": was.doc != now.doc,
        }
        # The text of a head holds names, which change when its parent is renamed.
        same_words = old.name == new.name and not any(differs.values())
        differs["format"] = same_words and was.format != now.format
    else:
        hashes = before.span_hash, after.span_hash
        differs = {
            "signature": before.signature != after.signature or before.params != after.params,
            "modifiers": before.modifiers != after.modifiers,
            "body": all(hashes) and hashes[0] != hashes[1],
        }
    differs = {"kind": before.kind != after.kind, "name": renamed} | differs
    differs["relations"] = relations and edges_of(before) != edges_of(after)
    return tuple([change for change, applies in differs.items() if applies])
