"""Seeded edits that look like layout: to white space, line breaks, brackets, commas and quotes."""

import re

_TOKEN = re.compile(rb"\w+|\S")
_GAPS = (b" ", b"\n", b"\t", b"\\\n", b" \\\n", b"\n\n")


def _sub(rng, text, pattern, *replacements):
    matches = list(re.finditer(pattern, text))
    if not matches:
        return text
    match = rng.choice(matches)
    return text[: match.start()] + match.expand(rng.choice(replacements)) + text[match.end() :]


def _insert_gap(rng, text):
    at = rng.choice([match.start() for match in _TOKEN.finditer(text)])
    return text[:at] + rng.choice(_GAPS) + text[at:]


def _drop_brackets(rng, text):
    open_ones, pairs = [], []
    for match in re.finditer(rb"[()]", text):
        if match[0] == b"(":
            open_ones.append(match.start())
        elif open_ones:
            pairs.append((open_ones.pop(), match.start()))
    if not pairs:
        return text
    (start, end), gap = rng.choice(pairs), rng.choice((b"", b" "))
    return text[:start] + gap + text[start + 1 : end] + text[end + 1 :]


def _add_brackets(rng, text):
    tokens = list(_TOKEN.finditer(text))
    first, depth, ends = rng.randrange(len(tokens)), 0, []
    for token in tokens[first : first + 20]:
        depth += (token[0] in b"([{") - (token[0] in b")]}")
        if depth < 0:
            break
        ends += [token.end()] * (depth == 0)
    if not ends:
        return text
    start, end = tokens[first].start(), rng.choice(ends[: rng.choice((1, 3, 20))])
    return text[:start] + b"(" + text[start:end] + b")" + text[end:]


_EDITS = (
    _insert_gap,
    _insert_gap,
    _drop_brackets,
    _add_brackets,
    _add_brackets,
    lambda rng, text: _sub(rng, text, rb"(?<=\S) +(?=\W)|(?<=[^\w\s]) +", b""),
    lambda rng, text: _sub(rng, text, rb"(?<=\S) +", b"\n", b"  "),
    lambda rng, text: _sub(rng, text, rb"\\?\n\s*", b"", b" ", b"; "),
    lambda rng, text: _sub(rng, text, rb"\\\n|;", b"\n", b""),
    lambda rng, text: _sub(rng, text, rb"(?m)^( {2,4}|\t)", b"", rb"\1\1", b"\t"),
    lambda rng, text: _sub(rng, text, rb"(?=\s*[])}>|])|(?<=[\[(])|(?m:$)", b",", b",", b";"),
    lambda rng, text: _sub(rng, text, rb",", b"", b",,"),
    lambda rng, text: _sub(rng, text, rb'"([^"\n]*)"', rb"'\1'", rb"\1", rb"`\1`"),
    lambda rng, text: _sub(rng, text, rb"'([^'\n]*)'", rb'"\1"', rb"\1"),
    lambda rng, text: _sub(rng, text, rb"(?<![\w\"'])([\w$]+)(?=[:=\s])", rb'"\1"', rb"'\1'"),
)


def layout_edit(rng, text):
    """`text` with one edit."""
    while (edited := rng.choice(_EDITS)(rng, text)) == text:
        pass
    return edited
