"""Splits identifiers into words, for the keyword index and the static model alike."""

import re

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")
_UNICODE_WORD = re.compile(r"[^\W_]+")


def words(text: str) -> list[str]:
    """`parseHTTPHeader` and `parse_http_header` both give parse, http, header."""
    if text.isascii():
        return " ".join(_WORD.findall(text)).lower().split()
    pieces = (_WORD.findall(run) if run.isascii() else [run] for run in _UNICODE_WORD.findall(text))
    return [word.lower() for piece in pieces for word in piece]
