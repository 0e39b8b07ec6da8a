"""Puts the events of a diff that the Node tool stored into the shape of ours."""

import re

from pairofcleats.jsontext import Json

_RANGE = re.compile(r"(-?\d{1,15}):(-?\d{1,15}):(-?\d{1,15}):(-?\d{1,15})")


def translate(fields: Json, family: str) -> Json:
    # It names the older file in every event, where we do so only if that is another file.
    if fields.get("beforeFile") == fields.get("file"):
        fields = fields | {"beforeFile": None}
    own = {"file": _file, "chunk": _chunk, "relation": _relation, "limits": _limit}[family]
    return {"file": None} | fields | own(fields)


def _file(fields: Json) -> Json:
    blank = dict.fromkeys(("hash", "size", "ext"))
    states = {side: fields.get(side) for side in ("before", "after")}
    return {side: blank | s if isinstance(s, dict) else None for side, s in states.items()}


def _chunk(fields: Json) -> Json:
    """Only the logical key says what the chunk is. A side's `signature` there is a hash."""
    key = str(fields.get("logicalKey") or "")
    _, kind, name, signature = [*key.split("|", 3), "", "", ""][:4]

    def state(side: str) -> Json:
        stored = fields.get(side)
        span = stored.get("range") if isinstance(stored, dict) else fields.get(f"{side}Range")
        return {
            "chunkId": fields.get("chunkId"),
            "kind": kind or None,
            "name": name or None,
            "signature": signature or None,
            "range": _range(str(span)),
        }

    return {
        "logicalKey": key,
        "before": None if fields["kind"] == "chunk.added" else state("before"),
        "after": None if fields["kind"] == "chunk.removed" else state("after"),
    }


def _range(text: str) -> Json:
    """It writes `startLine:endLine:start:end`, with -1 for what it does not know."""
    match = _RANGE.fullmatch(text)
    first, last, start, end = (max(0, int(n)) for n in match.groups()) if match else (0, 0, 0, 0)
    return {"start": start, "end": end, "startLine": first or None, "endLine": last or None}


def _relation(fields: Json) -> Json:
    type, _, rest = str(fields.get("relationKey", "")).partition("|")
    target = rest.rpartition("|")[0].replace("[object Object]", "(not recorded)")
    edge = {"fromKey": "", "toKey": target, "type": type.removesuffix("s")}
    return edge | {"before": None, "after": None}


def _limit(fields: Json) -> Json:
    counts = (fields.get(key) for key in ("changedFiles", "beforeChunks", "afterChunks"))
    return {
        "count": max((count for count in counts if isinstance(count, int)), default=None),
        "limit": fields.get("maxChangedFiles", fields.get("maxChunksPerFile")),
    }
