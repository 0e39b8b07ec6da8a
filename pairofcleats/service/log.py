"""The operator's log."""

import json
import logging
import re

log = logging.getLogger("pairofcleats.service")


def log_fields(level: int, **fields: object) -> None:
    """One line of `name=value`. Values are quoted as need be, so none can pass for more fields."""
    pairs = (f"{name}={_quoted(str(value))}" for name, value in fields.items() if value is not None)
    log.log(level, " ".join(pairs))


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"[\w.:/+~-]+", text, re.ASCII) else json.dumps(text)
