"""The rules on files that do not parse."""

from collections.abc import Container, Iterator

from pairofcleats.check.evidence import Hit
from pairofcleats.languages import catalog
from pairofcleats.languages.layout import is_shipped
from pairofcleats.model import Outline, describe_faults, fresh_faults, has_same_faults


def unreadable_hits(
    path: str, was: Outline | None, now: Outline | None, paths: Container[str]
) -> Iterator[Hit]:
    old, new = was or Outline(), now or Outline()
    if has_same_faults(old, new):
        if new.manifest and new.manifest.error:
            is_new = old.manifest is not None and not old.manifest.error
            yield _hit(path, 1, new.manifest.error, is_new, is_new and is_shipped(path, paths))
        return
    fresh = fresh_faults(new, old)
    if not fresh and (new.unreadable or not new.parse_error):
        gone = fresh_faults(old, new)
        problem = describe_faults(gone) if gone else old.parse_error
        message = f"Changes may be missing, because the older version has: {problem}."
        yield Hit("incomplete-diff", path, 1, None, message, unsure=True)
        return
    language = catalog.language_of(path).partition(":")[0]
    matters = is_shipped(path, paths) and catalog.can_be_shipped(language)
    is_new = was is not None and not old.parse_error
    if fresh:
        verdict = fresh[0].is_wrong
        is_sure = verdict is True or (is_new and verdict is None)
        yield _hit(
            path,
            fresh[0].start_line,
            describe_faults(fresh),
            is_new or not was,
            matters and is_sure,
        )
    else:  # Nothing of it could be read, so nothing of it was judged.
        is_code = catalog.is_code(language)
        yield _hit(
            path, 1, new.parse_error or "", is_new or not was, matters and (is_new or is_code)
        )


def _hit(path: str, line: int, problem: str, is_new: bool, is_sure: bool) -> Hit:
    if is_new:
        return Hit(
            "parse-error",
            path,
            line,
            None,
            f"The file does not parse: {problem}.",
            unsure=not is_sure,
        )
    message = f"Changes may be missing, because the file does not parse: {problem}."
    return Hit("incomplete-diff", path, line, None, message, unsure=not is_sure)
