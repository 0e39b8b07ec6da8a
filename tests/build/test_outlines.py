"""A build is judged and reported as the commit that it was made from is."""

import pytest

OLD = {
    "package.json": '{"name": "p", "private": true}',
    "tsconfig.json": '{"compilerOptions": {"paths": {"@/*": ["src/*"]}}}',
    "src/a.ts": "export function f() { return 1 }\nexport const kept = 1;\n",
    "src/b.ts": "import { f } from '@/a';\n",
    "made.py": "# @generated\ndef f(): return 1\n",
    "uses.py": "from os import path\n",
}
NEW = {
    "src/a.ts": "export const kept = 1;\n",
    "made.py": "# @generated\ndef f(): return 2\n",
    "uses.py": "from os import sep\n",
}


@pytest.mark.parametrize(
    ("command", "expected"), [("check", "[dangling-import]"), ("diff", "(generated)")]
)
def test_builds_give_what_their_commits_do(repo, cli, command, expected):
    repo.commit(OLD, tag="v1")
    repo.commit(NEW, tag="v2")
    assert cli("index", "build", "--tags", "v*").text
    from_git, from_builds = (
        cli(command, f"{kind}:v1", f"{kind}:v2").out.splitlines()[command == "diff" :]
        for kind in ("git", "tag")
    )
    assert expected in "".join(from_git)
    assert from_builds == from_git
