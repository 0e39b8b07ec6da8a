"""The steps that stateful tests share: a work tree whose files are moved, deleted and restored."""

import itertools

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule

from tests.support.repos import Repo


def edited_tree(folder, paths, *, most_steps_back):
    """A base class for a state machine. `states` holds each set of files, the present one last."""
    numbers = itertools.count()

    class EditedTree(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.home = folder / str(next(numbers))
            self.repo = Repo(self.home / "repo")
            self.states = [{}]

        def go_to(self, files):
            self.repo.write(dict.fromkeys(self.states[-1]) | files)
            self.states.append(files)

        @rule(source=paths, destination=st.none() | paths)
        def rename_or_delete(self, source, destination):
            files = dict(self.states[-1])
            text = files.pop(source, None)
            self.go_to(files | ({} if None in (destination, text) else {destination: text}))

        @rule(steps=st.integers(2, most_steps_back))
        def revert(self, steps):
            self.go_to(self.states[-steps:][0])

    return EditedTree
