"""What to make of a failure: whose it is, whether to try again, and what a tenant may read."""

from pairofcleats.errors import BackendError, CorruptIndex, LockHeld, PairOfCleatsError
from pairofcleats.service.fetch import FetchInterrupted
from pairofcleats.sync.database import DatabaseDown


class Unauthorised(PairOfCleatsError):
    code = "UNAUTHORIZED"


def failed_part(error: Exception) -> str | None:
    """The part of the operator's set-up that failed, if it was one."""
    if isinstance(error, BackendError):
        return error.part
    return "catalog" if isinstance(error, DatabaseDown | CorruptIndex) else None


def is_passing(error: Exception) -> bool:
    if isinstance(error, BackendError):
        return error.is_passing
    return isinstance(error, DatabaseDown | LockHeld | FetchInterrupted)


def public_message(error: Exception) -> str:
    """A server's own words, with its hosts and paths, are for the operator's log alone."""
    if part := failed_part(error):
        advice = "Send the request again later." if is_passing(error) else "Tell the operator."
        return f"The {part} is unavailable. {advice}"
    if isinstance(error, PairOfCleatsError) and error.__cause__ is None:
        return str(error)
    return f"The service failed ({type(error).__name__}). Send the request again later."
