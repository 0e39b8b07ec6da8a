"""A file's imports and exports, in a form that is short enough for a table."""

from pairofcleats.extract.outline import extract
from pairofcleats.languages.catalog import language_of
from tests.support.repos import as_bytes


def outline_of(path, source):
    outline = extract(as_bytes(source), language_of(path))
    assert outline.parse_error is None
    return outline


def imports_of(path, source):
    """Such as `./tax rateFor as rate in total deferred`."""
    return [" ".join(filter(None, _words(each))) for each in outline_of(path, source).imports]


def _words(each):
    yield from (each.module, each.name)
    yield each.alias and f"as {each.alias}"
    yield each.scope and f"in {each.scope}"
    yield from ("deferred" * each.deferred, "exported" * each.exported)
