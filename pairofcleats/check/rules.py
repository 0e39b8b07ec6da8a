"""Every rule, with the one explanation that `--explain`, the docs and SARIF all give."""

from typing import NamedTuple

SIGNATURE = "signature-changed"


class Rule(NamedTuple):
    """`example` is a change that it reports. A rule that `is_break` calls for a major release.

    The settings and the baseline of the rule that it was `split_from` apply to it as well.
    """

    level: str
    description: str
    reason: str
    example: str
    is_break: bool = False
    split_from: str = ""

    @property
    def explanation(self) -> str:
        return f"{self.description} {self.reason}"

    @property
    def help(self) -> str:
        return f"{self.explanation}\n\nExample: {self.example}"


def _break(description: str, reason: str, example: str, split_from: str = "") -> Rule:
    return Rule("error", description, reason, example, True, split_from)


RULES = {
    "symbol-removed": _break(
        "A public symbol is gone.",
        "Code that names it stops working. Deprecate it first, and remove it in a major release.",
        "`def total(items)` is deleted.",
    ),
    "symbol-renamed": _break(
        "A public symbol has a new name, and the old one is gone.",
        "Code that uses the old name stops working. Keep that name as an alias.",
        "`total` becomes `cart_total`.",
    ),
    "symbol-moved": _break(
        "A public symbol moved, and is not re-exported from where it was.",
        "Imports from the old place stop working. Pass it on from there.",
        "`Shelf` moves from `stock.py` to `inventory.py`.",
    ),
    "visibility-narrowed": _break(
        "A public symbol is no longer public, or is less so.",
        "Code outside the package can no longer use it, or is told not to.",
        "`pub fn weigh` gains `#[doc(hidden)]`.",
    ),
    "parameter-removed": _break(
        "A public function lost a parameter.",
        "Calls that pass it fail.",
        "`total(items, region)` becomes `total(items)`.",
    ),
    "parameter-renamed": _break(
        "A parameter can no longer be passed by its name.",
        "Calls that name it fail. This applies only where arguments can be named.",
        "`total(items)` becomes `total(lines)` in Python.",
    ),
    "parameter-reordered": _break(
        "A parameter can no longer be passed in its position.",
        "Calls that go by position fail, or pass the wrong value.",
        "`move(x, y)` becomes `move(y, x)`.",
    ),
    "parameter-required": _break(
        "A parameter that callers could leave out is required.",
        "Calls without it fail. Give it a default, or add an overload.",
        "`total(items)` becomes `total(items, region)`.",
    ),
    "type-changed": _break(
        "A parameter, result, field or alias has a type that does not fit.",
        "Aliases and spellings are resolved first. "
        "A parameter may take more, and a result may give less.",
        "`Limit int` becomes `Limit string`.",
        SIGNATURE,
    ),
    "modifier-changed": _break(
        "A symbol is now final, abstract, async, read-only or the like.",
        "It no longer allows something that users could do: to extend it, create it, assign to it, "
        "or call it as before.",
        "`class Bin` becomes `final class Bin`.",
        SIGNATURE,
    ),
    "kind-changed": _break(
        "A symbol is now another kind of thing.",
        "It is created, matched or called in another way.",
        "`class Store` becomes `interface Store`.",
        SIGNATURE,
    ),
    "base-removed": _break(
        "A type lost a base, or a trait that it implemented.",
        "Its values are no longer accepted, or caught, as that base.",
        "`#[derive(Clone, Debug)]` becomes `#[derive(Debug)]`.",
        SIGNATURE,
    ),
    "type-parameters-changed": _break(
        "A symbol needs other type arguments.",
        "Code that names it with the old ones stops compiling. A new one needs a default.",
        "`struct Bin` becomes `struct Bin<T>`.",
        SIGNATURE,
    ),
    "member-required": _break(
        "Those who implement a type have to supply more.",
        "Their implementations stop compiling. Give the member a default, or make it optional.",
        "`type Store interface` gains the method `Close() error`.",
    ),
    "closed-type-grew": _break(
        "A type that users can list in full has a new case or field.",
        "Their matches and literals are no longer complete.",
        "`enum Side { Left, Right }` gains `Top`.",
    ),
    "value-changed": _break(
        "A case of an enum has another value.",
        "Compiled code and stored data still hold the old one.",
        "`Left = 1` becomes `Left = 2`.",
    ),
    "abi-changed": _break(
        "A memory layout, calling convention or exported name changed.",
        "Code that links to it, or relies on its layout, stops working.",
        "A struct loses `#[repr(C)]`.",
        SIGNATURE,
    ),
    "entry-point-removed": _break(
        "A package lost an entry point or a feature.",
        "Users who import it or turn it on can no longer do so.",
        '`"./extras"` is deleted from `exports` in package.json.',
    ),
    SIGNATURE: Rule(
        "warning",
        "A signature changed in a way that may or may not break users.",
        "The source alone does not tell: a type is from another project, it is only an annotation, "
        "or a default has another value.",
        "`def load(path: str)` becomes `def load(path: Path)`.",
    ),
    "version-too-low": Rule(
        "error",
        "With --semver, a package's version rose by less than its changes need.",
        "Users take a patch release to have nothing new, and a minor one to break nothing.",
        "1.4.0 becomes 1.4.1, and has a new public function.",
    ),
    "dangling-import": Rule(
        "error",
        "A symbol or file that is gone is still imported.",
        "The importing file fails to load or to compile.",
        "`rate_for` is deleted, and `from tax import rate_for` stays.",
    ),
    "import-cycle": Rule(
        "warning",
        "Modules now import each other in a circle as they load.",
        "Whichever loads first finds the other unfinished. "
        "Imports inside functions, and those only for types, do not count.",
        "`cart.py` imports `tax.py`, which now imports `cart.py`.",
    ),
    "forbidden-import": Rule(
        "error",
        "A new import is one that check.forbid bans.",
        "The project's settings keep those two parts apart.",
        "A file in `src/core` now imports `src/web`.",
    ),
    "dependency-added": Rule(
        "info",
        "A package has a new dependency.",
        "Its users will install that too.",
        "`httpx` is added to `dependencies`.",
    ),
    "dependency-removed": Rule(
        "info",
        "A package lost a dependency.",
        "Users who relied on getting it have to ask for it.",
        "`httpx` is deleted from `dependencies`.",
    ),
    "chunks-lost": Rule(
        "error",
        "A file still has content, but the index has no chunks for it.",
        "The indexer failed on it, so nothing in it can be found or judged.",
        "A source file is saved in a binary format.",
    ),
    "parse-error": Rule(
        "error",
        "A file that parsed, or a new one, does not parse.",
        "It is probably broken, and those lines were not judged.",
        "`def total(items):` loses its closing bracket.",
    ),
    "index-shrank": Rule(
        "error",
        "Files, chunks or edges are down by more than check.maxShrink.",
        "So large a loss is more often an accident than a plan.",
        "A merge drops the folder `src`.",
    ),
    "incomplete-diff": Rule(
        "error",
        "The diff was cut or skipped, or an index is empty.",
        "What was not compared cannot be said to be safe.",
        "A stored diff reached --max-events.",
    ),
}
