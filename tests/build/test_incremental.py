"""After any history, an incremental build is byte for byte a cold one."""

import itertools

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test

from pairofcleats import build_index
from pairofcleats.build import shards
from tests.support import tree
from tests.support.repos import Repo

paths = st.sampled_from(
    [f"{folder}/{n}.{end}" for folder in "ab" for n in range(4) for end in ("py", "txt")]
)
texts = st.sampled_from(["", "def f(): g()\n", "from a import g\ndef f(): g()\n", "def f(:\n"])


def test_incremental_builds_equal_cold_ones(tmp_path, monkeypatch):
    monkeypatch.setattr(shards, "_MEAN_FILES", 3)
    numbers = itertools.count()

    class History(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.home = tmp_path / str(next(numbers))
            self.repo = Repo(self.home / "repo")
            self.states = [{}]

        def go_to(self, files):
            self.repo.write(dict.fromkeys(self.states[-1]) | files)
            self.states.append(files)

        @rule(files=st.dictionaries(paths, texts, min_size=1, max_size=6))
        def add_or_edit(self, files):
            self.go_to(self.states[-1] | files)

        @rule(source=paths, destination=st.none() | paths)
        def rename_or_delete(self, source, destination):
            files = dict(self.states[-1])
            text = files.pop(source, None)
            self.go_to(files | ({} if None in (destination, text) else {destination: text}))

        @rule(steps=st.integers(2, 5))
        def revert(self, steps):
            self.go_to(self.states[-steps:][0])

        @rule(from_commit=st.booleans())
        def build(self, from_commit):
            ref = self.repo.commit() if from_commit else None
            built = []
            for cache in (self.home / "kept", self.home / f"cold{next(numbers)}"):
                result = build_index(repo=self.repo.path, cache_dir=cache, ref=ref)
                built.append(tree(cache / "builds" / result.build_id))
                assert result.files == len(self.states[-1])
            assert built[0] == built[1]

    run_state_machine_as_test(History, settings=settings(max_examples=10, stateful_step_count=14))
