"""After any history, an incremental build is byte for byte a cold one."""

import itertools

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import rule, run_state_machine_as_test

from pairofcleats import build_index
from pairofcleats.build import shards
from tests.support import tree
from tests.support.histories import edited_tree

paths = st.sampled_from(
    [f"{folder}/{n}.{end}" for folder in "ab" for n in range(4) for end in ("py", "txt")]
)
texts = st.sampled_from(["", "def f(): g()\n", "from a import g\ndef f(): g()\n", "def f(:\n"])


def test_incremental_builds_equal_cold_ones(tmp_path, monkeypatch):
    monkeypatch.setattr(shards, "_MEAN_FILES", 3)
    numbers = itertools.count()

    class History(edited_tree(tmp_path, paths, most_steps_back=5)):
        @rule(files=st.dictionaries(paths, texts, min_size=1, max_size=6))
        def add_or_edit(self, files):
            self.go_to(self.states[-1] | files)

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
