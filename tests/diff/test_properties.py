from textwrap import indent

from hypothesis import given
from hypothesis import strategies as st

import pairofcleats

BODIES = [
    "pass",
    "return [item.price for item in self.items if item.is_sold]",
    "return [item.price for item in self.items if item.is_held]",
    "log.warning(message, extra, stacklevel)  # Loud.",
    "log.warning( message, extra, stacklevel )",
]
functions = st.sampled_from(BODIES)
classes = st.dictionaries(st.sampled_from("fgh"), functions, max_size=3)
modules = st.dictionaries(st.sampled_from("fgAB"), functions | classes, max_size=4)
versions = st.dictionaries(
    st.sampled_from(["a.py", "b.py", "c.py"]), st.tuples(st.sampled_from(["", "\n"]), modules)
)


def render(scope):
    return "".join(
        f"def {name}(self):\n    {value}\n"
        if isinstance(value, str)
        else f"class {name}:\n" + indent(render(value) or "pass\n", "    ")
        for name, value in scope.items()
    )


def symbols(version):
    return {
        (path, qualified)
        for path, (_, module) in version.items()
        for name, value in {"(module)": "", **module}.items()
        for qualified in (name, *(f"{name}.{m}" for m in value if isinstance(value, dict)))
    }


def apply(events, old):
    """The symbols after the events. One with no event of its own goes where its parent went."""
    went = {(e.before_file, ""): (e.file, "") for e in events if e.kind == "file.renamed"}
    added = set()
    for event in (e for e in events if e.kind.startswith("chunk")):
        target = event.after and (event.file, event.after.name)
        if event.before:
            went[event.before_file or event.file, event.before.name] = target
        else:
            added.add(target)

    def destination(path, name):
        if (path, name) in went or not name:
            return went.get((path, name), (path, name))
        parent, _, own = name.rpartition(".")
        home, scope = destination(path, parent)
        return home, f"{scope}.{own}".lstrip(".")

    return sorted([*filter(None, (destination(*symbol) for symbol in old)), *added])


@given(versions, versions)
def test_events_explain_every_change(repo, old, new):
    texts = [{path: blank + render(m) for path, (blank, m) in v.items()} for v in (old, new)]
    for files in texts:
        repo.git("rm", "-rq", "--ignore-unmatch", ".")
        repo.commit({path: text.encode() for path, text in files.items()})
    events = list(pairofcleats.diff("HEAD~", "HEAD").events())

    assert apply(events, symbols(old)) == sorted(symbols(new))
    for family in ("file", "chunk"):
        mentioned = {
            p for e in events if e.kind.startswith(family) for p in (e.file, e.before_file)
        }
        candidates = old.keys() | new.keys() if family == "file" else old.keys() & new.keys()
        assert {p for p in candidates if texts[0].get(p) != texts[1].get(p)} <= mentioned
