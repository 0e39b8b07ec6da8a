"""What breaks the users of Ruby code."""

from collections.abc import Sequence

from pairofcleats.languages.codebase import Files
from pairofcleats.languages.contracts import Contracts, Side
from pairofcleats.model import Chunk


class RubyContracts(Contracts):
    always_there = frozenset({"to_s", "inspect", "hash", "==", "eql?", "respond_to_missing?"})
    constructor = "initialize"
    harmful_gains = "readonly"
    harmful_losses = ""
    enforces_types = False

    def is_nominal(self, side: Side, base: Sequence[Chunk]) -> bool:
        return any(each.kind == "ClassDeclaration" for each in base)

    def named_part(self, code: Files, path: str, folder: str | None) -> str:
        """All under `lib` can be required."""
        above, lib, _ = f"/{path}".partition("/lib/")
        return f"{above}/lib".lstrip("/") if lib else path
