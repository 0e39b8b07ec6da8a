"""Whenever an edit changes the tree outside what a language lists as cosmetic, the diff says so."""

import random
import re

import pytest

from pairofcleats.extract import grammar
from pairofcleats.languages import catalog
from tests.languages.table import all_sources
from tests.support.layout import layout_edit

EDITS = 200
NOT_PROSE = [name for name in catalog.ROWS if catalog.sort_of(name) != "prose"]
DIVIDED = [name for name in NOT_PROSE if catalog.load(name).divide]


def skeleton(loaded, node, text):
    """The tree by a plain recursion, with only the language's list to go by.

    What a rule may spell in its own way is left out, so that equal code has equal skeletons.
    """
    syntax = loaded.syntax
    ruled = {kind for kinds in syntax.rules for kind in kinds.split()}
    cosmetic = {(token, kind) for token, kinds in syntax.ignored.items() for kind in kinds.split()}
    aliased = {kind for pair in syntax.aliases.items() for kind in " ".join(pair).split()}

    def walk(node, parent):
        written = text[node.start_byte : node.end_byte]
        if node.type in syntax.comments.split() or (node.type, parent) in cosmetic:
            return []
        if re.search("string|scalar", node.type):
            return [re.sub(rb"\W", b"", written)]
        if not node.child_count:
            is_free = node.type in ruled or (parent in ruled and not node.is_named)
            return [] if is_free else [b"".join(written.split())]
        inner = [each for child in node.children for each in walk(child, node.type) if each]
        return (
            inner if node.type in ruled | aliased or len(inner) < 2 else [node.type, *inner, "end"]
        )

    return walk(node, "")


@pytest.mark.parametrize("name", [name for name in NOT_PROSE if name not in DIVIDED])
def test_no_change_to_the_tree_is_hidden(changed, name):
    rng, loaded = random.Random(name), grammar.load(name, detailed=False)
    samples = [each for each in all_sources() if catalog.language_of(each[0]) == name]
    before, after = {}, {}
    for at in range(EDITS):
        path, text = rng.choice(samples)
        edited = layout_edit(rng, text)
        old, new = (loaded.parse(each) for each in (text, edited))
        if new.has_error <= old.has_error and skeleton(loaded, old, text) != skeleton(
            loaded, new, edited
        ):
            before[f"{at}/{path}"], after[f"{at}/{path}"] = text, edited
    events = changed(before, after, "--ignore-cosmetic")
    hidden = before.keys() - {event["file"] for event in events}
    assert before
    assert [set(after[path].split(b"\n")) - set(before[path].split(b"\n")) for path in hidden] == []


@pytest.mark.parametrize("name", DIVIDED)
def test_no_word_of_a_divided_file_goes_unseen(changed, name):
    """Each word outside the comments is changed in turn. The samples' comments say `Remark`."""
    before, after = {}, {}
    for path, text in (each for each in all_sources() if catalog.language_of(each[0]) == name):
        source = catalog.load(name).divide(text).unpacked or text
        counted = set(re.findall(rb"\w+", re.sub(rb"Remark[\w ]*", b"", source)))
        for word in re.finditer(rb"(?<!\\)\b\w+", text):
            if word[0] in counted:
                key = f"{word.start()}-{word[0].decode()}/{path}"
                before[key], after[key] = text, text[: word.end()] + b"9" + text[word.end() :]
    events = changed(before, after, "--ignore-cosmetic")
    assert len(before) > 20
    assert before.keys() - {event["file"] for event in events} == set()
