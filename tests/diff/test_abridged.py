"""A plain diff does not parse what is the same on both sides, and says what a whole one would."""

import random
from pathlib import Path

import pytest

import pairofcleats
from pairofcleats.extract.outline import extract_all
from tests.support.layout import layout_edit

SAMPLES = sorted(Path(pairofcleats.__file__).parent.glob("graph/*.py"))
AWKWARD = b'''
class A:
    """
def fake():
    pass
"""
    @staticmethod
    # why
    def one(
        a,
    ):
        return [
    1]
# dedented
        # indented
    x = 1
    def two(self): return 'def three(): #' \\
        "\xc3\xa9"
    class Inner:
        import os
        def deep(self): f()
two = 2
def two(): pass
if x:
    def last(): pass
def last(): pass'''


def edited(rng, text):
    blocks = text.split(rng.choice([b"\n\n", b"\n"]))
    one, other = rng.randrange(len(blocks)), rng.randrange(len(blocks))
    match rng.randrange(4):
        case 0:
            blocks.insert(other, blocks.pop(one))
        case 1:
            blocks.insert(other, blocks[one])
        case 2:
            del blocks[one]
        case _:
            return layout_edit(rng, text)
    return b"\n\n".join(blocks) if len(blocks) < text.count(b"\n") else b"\n".join(blocks)


def test_the_events_are_those_of_whole_outlines(repo, cli):
    rng = random.Random(1)
    texts = [AWKWARD] * 6 + [path.read_bytes() for path in SAMPLES]
    before = {f"m{at}.py": rng.choice(texts) for at in range(150)}
    repo.commit(before)
    repo.commit({path: edited(rng, text) for path, text in before.items()})
    args = ("diff", "HEAD~", "HEAD", "--compact", "--no-persist")
    abridged = cli(*args).events
    assert abridged == cli(*args, "--max-chunks-per-file", "10000").events


KEPT = "def a(): 1\ndef b(): 2\ndef c(): 3\n"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (f"def x(): f()\n{KEPT}def x(): g()\n", f"def x(): g()\n{KEPT}def x(): f()\n"),
        (f"def x(): 4\ndef y(): 5\n{KEPT}", f"def y(): 5\ndef x(): 6\n{KEPT}"),
        (f"def x(): 4\ndef y(): 5\n{KEPT}", f"{KEPT}def x(): 4\ndef y(): 5\n"),
        (f"import os\n{KEPT}", f"import os\n{KEPT}if x:\n    import os\n"),
        (f"import os\n{KEPT}", f"{KEPT}import os\n"),
        (f"from m import p\n{KEPT}", f"from m import p\nfrom m import q\n{KEPT}"),
    ],
)
def test_what_was_left_out_has_its_say_in_moves_and_imports(repo, cli, old, new):
    for text in old, new:
        repo.commit({"m.py": text})
    args = ("diff", "HEAD~", "HEAD", "--compact", "--no-persist")
    abridged = cli(*args).events
    assert abridged == cli(*args, "--max-chunks-per-file", "10000").events


def test_what_is_the_same_is_left_out():
    old = b"def a(): 1\ndef b(): 2\nclass C:\n  def d(self): 3\n  def e(self): 4\n"
    for outline in extract_all([(old, "python"), (old.replace(b"4", b"5"), "python")], False):
        assert [c.name for c in outline.chunks if "_same" not in c.name] == ["(module)", "C", "C.e"]
