"""The failures that the product reports, each with a stable code."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Warn = Callable[[str], None]


class PairOfCleatsError(Exception):
    """A failure whose message gives the cause and the next step.

    `code` is one of `INVALID_REQUEST`, `NOT_FOUND`, `NO_INDEX`, `CORRUPT_INDEX`,
    `QUEUE_OVERLOADED` and `INTERNAL`.
    """

    code = "INTERNAL"


class InvalidRequest(PairOfCleatsError):
    code = "INVALID_REQUEST"


class NotFound(PairOfCleatsError):
    code = "NOT_FOUND"


class NoIndex(PairOfCleatsError):
    code = "NO_INDEX"


class CorruptIndex(PairOfCleatsError):
    code = "CORRUPT_INDEX"

    def __init__(self, problem: str, advice: str = "") -> None:
        super().__init__(f"{problem}. {advice}" if advice else problem)
        self.problem = problem


class LockHeld(PairOfCleatsError):
    code = "QUEUE_OVERLOADED"


class BackendError(PairOfCleatsError):
    """A server that the operator chose has failed. Tenants may be told only which `part` it is.

    A fault that `is_passing`, such as a time-out, may be gone at the next attempt.
    """

    def __init__(self, message: str, *, part: str, is_passing: bool) -> None:
        super().__init__(message)
        self.part = part
        self.is_passing = is_passing


def damaged(
    where: object, problem: str, advice: str = "Restore the file, or build the index again."
) -> CorruptIndex:
    return CorruptIndex(f"{where}: {problem}", advice)


def too_new(where: object, version: object, supported: int) -> PairOfCleatsError:
    return PairOfCleatsError(
        f"{where} has format version {version}, and this release reads up to {supported}. "
        "Upgrade pairofcleats."
    )


def without_secrets(text: str) -> str:
    """The text less the user names and passwords in its URLs."""
    return re.sub(r"(?<=://)[^/\s]*@", "", text)


@contextmanager
def os_errors(action: str, path: object, advice: str = "Check its permissions.") -> Iterator[None]:
    """Report a failed system call as a sentence that names the path."""
    try:
        yield
    except OSError as error:
        raise PairOfCleatsError(
            f"Cannot {action} {error.filename or path}: {error.strerror or error}. {advice}"
        ) from error


@contextmanager
def extra(name: str) -> Iterator[None]:
    """Around the imports of an optional part: says what to install if they fail."""
    try:
        yield
    except ModuleNotFoundError as error:
        from pairofcleats.installation import command_to_add

        raise PairOfCleatsError(
            f"This needs the {name} extra ({error.name} is missing). "
            f"Install pairofcleats[{name}] by running: {command_to_add(name)}"
        ) from None
