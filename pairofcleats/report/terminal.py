"""Text for a terminal. Names and paths come from the code under review, and must stay text."""

from collections.abc import Iterator, Sequence

_CODES = {"bold": 1, "dim": 2, "reverse": 7}
_CODES |= {"red": 31, "green": 32, "yellow": 33, "magenta": 35, "cyan": 36}
_COLOURS = {"added": "green", "removed": "red", "modified": "yellow"}


def printable(text: str) -> str:
    """Spell out control characters, and the invisible ones that can reorder or hide text."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def paint(text: str, *styles: str) -> str:
    """Safe text in some styles. The writer strips the styles when colour is off."""
    start = "".join([f"\x1b[{_CODES[style]}m" for style in styles])
    return f"{start}{printable(text)}\x1b[0m" if text else ""


def colour_of(verb: str, default: str = "cyan") -> str:
    return _COLOURS.get(verb, default)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def short_ref(ref: str) -> str:
    return ref[: len("git:") + 12] if ref.startswith("git:") else ref


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    cells = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for number, row in enumerate(cells):
        line = "  ".join(
            cell.ljust(width) for cell, width in zip(row, widths, strict=True)
        ).rstrip()
        yield line if number else paint(line, "bold")
