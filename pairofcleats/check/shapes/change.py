"""Two versions of one definition, and the questions that several rules ask of them."""

from collections.abc import Callable, Iterator

from pairofcleats.check.shapes.roles import Role
from pairofcleats.check.shapes.types import Fit, Types
from pairofcleats.check.wording import differing_parts, shown
from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import Place
from pairofcleats.languages.contracts import Break, Contracts, Side, has

TYPES = tuple(f"{each}Declaration" for each in ("Class", "Interface", "Struct", "Enum", "Trait"))
ALIAS = "TypeAliasDeclaration"
BOTH_WAYS = Role.SUPPLIED | Role.RECEIVED


class Change:
    def __init__(
        self, was: Side, now: Side, contracts: Contracts, went: Callable[[Place], Place | None]
    ) -> None:
        self.was, self.now = was, now
        self.contracts = contracts
        self.types = Types(was, now, contracts, went)

    def gained(self, trait: str) -> bool:
        return has(self.now.chunk, trait) and not has(self.was.chunk, trait)

    def lost(self, trait: str) -> bool:
        return has(self.was.chunk, trait) and not has(self.now.chunk, trait)

    @property
    def is_implemented(self) -> bool:
        """Whether users have had to write a member with this very signature."""
        owner = self.was.owner
        if owner is None or not self.contracts.is_required(owner.chunk, self.was.chunk):
            return False
        return self.contracts.can_be_implemented(owner)

    @property
    def gave_promise(self) -> bool:
        """Whether its result had to be awaited, `async` or not."""
        result = str(self.was.declared.type)
        return any(word in result for word in ("Promise", "Awaitable", "Coroutine", "Future"))

    def retyped(
        self,
        old: Type,
        new: Type,
        role: Role,
        what: str,
        key: str = "",
        written: tuple[str, str] | None = None,
    ) -> Iterator[Break]:
        """What users supply may widen, and what they receive may narrow."""
        before, after = self.types.both(old, new)
        if before == after:
            return
        forth, back = self.types.fits(before, after), self.types.fits(after, before)
        needed = [fit for fit, on in ((forth, Role.SUPPLIED), (back, Role.RECEIVED)) if on in role]
        if all(each is Fit.YES for each in needed or (forth, back)):
            return
        is_sure = Fit.NO in needed if needed else forth is back is Fit.NO
        if self.contracts.is_structural and role == BOTH_WAYS:
            is_sure = forth is Fit.NO  # Users who only receive it seldom handle every case.
        texts = [shown(each) for each in written or (old, new)]
        if texts[0] == texts[1] or any(each.endswith("...`") for each in texts):
            texts = [shown(each) for each in differing_parts(before, after)]
            what = f"{what} in part,"
        problem = f"{what} from {texts[0]} to {texts[1]}"
        if is_sure and self.contracts.enforces_types:
            yield Break("type-changed", key, problem)
        else:
            yield Break("signature-changed", "", problem)
