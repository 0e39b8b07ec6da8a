"""Two versions of one definition, and the questions that several rules ask of them."""

from collections.abc import Callable, Iterator

from pairofcleats.check.shapes.roles import Role
from pairofcleats.check.shapes.types import Fit, Types
from pairofcleats.check.wording import are_clear, differing_parts, from_to, shown
from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import Place
from pairofcleats.languages.contracts import Break, Contracts, Side, has
from pairofcleats.languages.notation import Notation, notation_of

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

    @property
    def _notation(self) -> Notation:
        return notation_of(self.now.file.language)

    def shown(self, type: Type) -> str:
        return shown(self._notation.written(type))

    def step(self, what: str, old: Type, new: Type) -> str:
        return f"{what} {from_to(*differing_parts(old, new, self._notation.written))}"

    def retyped(
        self,
        old: Type,
        new: Type,
        role: Role,
        what: str,
        key: str = "",
        written: tuple[str, str] | None = None,
    ) -> Iterator[Break]:
        return self.misfit((old, new), self.types.both(old, new), role, what, key, written)

    def misfit(
        self,
        stated: tuple[Type, Type],
        plain: tuple[Type, Type],
        role: Role,
        what: str,
        key: str = "",
        written: tuple[str, str] | None = None,
    ) -> Iterator[Break]:
        """What users supply may widen, and what they receive may narrow."""
        before, after = plain
        if before == after:
            return
        forth, back = self.types.fits(before, after), self.types.fits(after, before)
        needed = [fit for fit, on in ((forth, Role.SUPPLIED), (back, Role.RECEIVED)) if on in role]
        if all(each is Fit.YES for each in needed or (forth, back)):
            return
        is_sure = Fit.NO in needed if needed else forth is back is Fit.NO
        if self.contracts.is_structural and role == BOTH_WAYS:
            is_sure = forth is Fit.NO  # Users who only receive it seldom handle every case.
        write = self._notation.written
        texts = written or (write(stated[0]), write(stated[1]))
        if not are_clear(*texts):
            # The names as they are written say most, unless the difference lies behind them.
            meant = self.types.with_names(before, 0), self.types.with_names(after, 1)
            options = [differing_parts(*each, write) for each in (stated, meant)]
            texts = next((each for each in options if are_clear(*each)), options[1])
            what = f"{what} in part,"
        problem = f"{what} {from_to(*texts)}"
        if is_sure and self.contracts.enforces_types:
            yield Break("type-changed", key, problem)
        else:
            yield Break("signature-changed", "", problem)
