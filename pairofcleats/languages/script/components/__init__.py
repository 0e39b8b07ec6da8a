"""Vue, Svelte and Astro components: scripts, a template and styles in one file."""

from collections.abc import Callable
from functools import partial

from pairofcleats.languages.catalog import language_of
from pairofcleats.languages.parts import Division


def _divide(dialect: str, text: bytes) -> Division:
    from pairofcleats.languages.script.components.blocks import divide

    return divide(text, dialect)


DIVIDERS: dict[str, Callable[[bytes], Division]] = {
    name: partial(_divide, name) for name in ("vue", "svelte", "astro")
}


def is_component(path: str) -> bool:
    return language_of(path) in DIVIDERS
