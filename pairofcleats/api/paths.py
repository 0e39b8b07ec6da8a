"""Makes sure that the paths of a request name something."""

from collections.abc import Sequence

from pairofcleats.api.comparison import Comparison
from pairofcleats.errors import NotFound, Warn
from pairofcleats.model import SOURCE_MODES
from pairofcleats.pathspec import Pathspec


def verify_paths(comparison: Comparison, paths: Sequence[str], warn: Warn, *, strict: bool) -> None:
    """With `strict`, a path that would leave something unseen is an error, and not a warning."""
    if not paths:
        return
    pathspec, modes = Pathspec(paths), comparison.diff.summary.modes
    readers = [
        side.reader(mode) for side in (comparison.before, comparison.after) for mode in modes
    ]
    files = {file.path for reader in readers for file in reader.files(frozenset())}
    unmatched = pathspec.unmatched(files)
    is_whole = set(modes).issuperset(SOURCE_MODES)
    where = "neither version" if is_whole else f"neither version's {' or '.join(modes)} index"
    for pattern in (each for each in unmatched if each.exclude):
        warn(f'"{pattern.path}" is in {where}, so excluding it changes nothing.')
    if missing := [f'"{each.path}"' for each in unmatched if not each.exclude]:
        problem = (
            f"{where.capitalize()} has a file at {' or '.join(missing)}. "
            f"Check the spelling, {'' if is_whole else '--modes, '}"
            "and that the settings do not exclude it."
        )
    elif not any(map(pathspec, files)):
        problem = "The paths exclude every file of both versions. Exclude less."
    else:
        return
    if strict:
        raise NotFound(problem)
    warn(problem)
