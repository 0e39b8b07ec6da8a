"""What `log` says of one commit."""

from msgspec import Struct

from pairofcleats.events import Origin


class LogEntry(Struct, frozen=True, kw_only=True, rename="camel", omit_defaults=True):
    """`kind` is `added`, `removed`, `modified`, `moved` or `unknown`.

    Where some or all of the change could not be seen, `reason` is `parse-error` or `shallow`,
    and `detail` says more.
    """

    commit: str
    author: str
    date: str
    subject: str
    is_merge: bool = False
    kind: str
    changes: tuple[str, ...] = ()
    before: Origin | None
    after: Origin | None
    extracted_from: tuple[Origin, ...] = ()
    inlined_into: tuple[Origin, ...] = ()
    merged_into: Origin | None = None
    reason: str | None = None
    detail: str | None = None
    patch: tuple[str, ...] = ()
