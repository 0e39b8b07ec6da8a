"""Damages a file's bytes, or one value of the JSON in it."""

import json

VALUES = [
    *(None, True, 0, -1, 1 << 63, 10**30, 1.5),
    *("", "x", "\0", "\ud800", "../x", "[z-a]", "0001-01-01T00:00:00+23:00"),
    *([], [None], [[]], ["x"], {}, {"x": 1}),
]
STRAYS = [b"", b"[", b"{", b'"', b"\\", b"\xff", b"\0", b"/*", b"1e999"]


def mutate(random, name, data):
    if random.random() < 0.25 or not name.endswith((".json", ".jsonl")) or not data.strip():
        at = random.randrange(len(data) + 1)
        rest = random.choice([at, at + 1, at + 20, len(data)])
        return data[:at] + random.choice(STRAYS) + data[rest:]
    texts = data.splitlines() if name.endswith(".jsonl") else [data]
    at = random.randrange(len(texts))
    document = _swap(random, json.loads(texts[at]))
    texts[at] = json.dumps(document, separators=(",", ":")).encode()
    return b"\n".join(texts) + b"\n"


def _swap(random, value):
    if not (isinstance(value, dict | list) and value) or random.random() < 0.1:
        alike = [other for other in VALUES if type(other) is type(value)]
        return random.choice(random.choice([alike, VALUES]))
    key = random.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if random.random() < 0.15:
        del value[key]
    else:
        value[key] = _swap(random, value[key])
    return value
