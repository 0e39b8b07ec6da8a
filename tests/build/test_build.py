import json
import os
import shutil
import sys
from pathlib import Path

import pytest

from tests.support import FIXTURES, tree
from tests.support.cli import spawn
from tests.support.repos import brief

COUNTS = ("filesAdded", "filesChanged", "filesRemoved", "filesParsed", "filesReused")


def counts(result):
    return [result[name] for name in COUNTS]


def shards(cache, result):
    root = cache / "builds" / result["buildId"]
    return {path.relative_to(root): path for path in root.glob("*/*.parts/*")}


def test_only_what_changed_is_parsed_and_the_rest_is_linked(project, build, cache):
    first = build()
    assert (counts(first), first["promoted"]) == ([81, 0, 0, 81, 0], True)
    (cache / "parses-v1.sqlite").unlink()
    project.write({"pkg/m1.py": "x = 1", "pkg/m1a.py": "y = 1", "pkg/m10.py": None})
    second = build()
    assert counts(second) == [1, 1, 1, 2, 79]
    old, new = shards(cache, first), shards(cache, second)
    assert len(new) >= 15
    assert sum(not path.samefile(old[name]) for name, path in new.items()) == 6


def test_with_nothing_changed_the_build_is_reused(project, build, cache):
    first = build()
    stored = tree(cache / "builds")
    os.utime("pkg/m1.py", (5, 5))
    second = build()
    assert (second["buildId"], second["reused"], counts(second)) == (
        first["buildId"],
        True,
        [0, 0, 0, 0, 81],
    )
    assert build("--force")["filesParsed"] == 81
    assert tree(cache / "builds") == stored


def test_an_edit_that_keeps_size_and_mtime_is_seen(project, build):
    build()
    path = Path("pkg/m1.py")
    before = path.stat()
    path.write_text(path.read_text().replace("f1", "g1"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert build()["filesChanged"] == 1


def test_a_revision_is_built_without_a_checkout_or_promotion(project, build, index):
    project.commit({"pkg/m1.py": None})
    result = build("--ref", "v1.0.0")
    assert (result["files"], result["promoted"]) == (81, False)
    assert "no latest index" in index("verify", "latest").failure(3)
    assert "no commit" in index("build", "--ref", "nope").failure(2)


def test_a_plain_folder(build, cli, cache, tmp_path):
    folder = shutil.copytree(FIXTURES / "shop/before", tmp_path / "plain")
    (folder / ".gitignore").write_text("web/\n")
    before = tree(folder)
    assert build("--repo", folder)["files"] == 9
    assert tree(folder) == before
    (folder / "shop/tax.py").unlink()
    events = cli(
        "diff", "latest", "worktree", "--repo", folder, "--cache-dir", cache, "--compact"
    ).events
    assert brief(events, "file") == ["removed shop/tax.py"]


def test_builds_diff_as_their_commits_do(repo, build, cli, cache):
    ids = []
    for version, extra in ("before", "^1"), ("after", "^2"):
        repo.git("rm", "-rq", "--ignore-unmatch", ".")
        shutil.copytree(FIXTURES / "shop" / version, repo.path, dirs_exist_ok=True)
        Path("link").symlink_to(version)
        manifest = json.dumps({"name": "shop", "dependencies": {"left": extra}})
        repo.commit(
            {"package.json": manifest, "bad.py": f"def {version}(:", "logo": b"\0" + extra.encode()}
        )
        ids.append(f"build:{build()['buildId']}")
    of_commits = cli("diff", "HEAD~", "HEAD", "--compact").text
    assert cli("diff", *ids, "--compact", "--cache-dir", cache).text == of_commits
    assert cli("diff", ids[0], "HEAD", "--compact", "--cache-dir", cache).text == of_commits
    v1 = ("index", "diff", "--compact", "--cache-dir", cache)
    assert (
        cli(*v1, "--from", ids[0], "--to", ids[1]).text
        == cli(*v1, "--from", "git:HEAD~", "--to", "git:HEAD").text
    )


def test_a_diff_opens_only_the_shards_that_differ(project, build, cli, cache):
    first = build()
    project.write({"pkg/m7.py": "def f7(a, b=1):\n    return 7\n"})
    second = build()
    old, new = shards(cache, first), shards(cache, second)
    for name in [name for name in old if old[name].samefile(new[name])]:
        old[name].unlink()
        new[name].unlink()
    assert len(shards(cache, first)) == 3
    events = cli(
        "diff", f"build:{first['buildId']}", "latest", "--compact", "--cache-dir", cache
    ).events
    assert brief(events) == ["modified (module): body", "modified f7: body, relations"]


def test_a_build_is_in_the_node_tools_format(project, build, index, cache, tmp_path):
    """Without the piece manifest, nothing marks a build as ours."""
    root = cache / "builds" / build()["buildId"]
    plain = shutil.copytree(root, tmp_path / "plain", ignore=shutil.ignore_patterns("pieces"))
    sides = ("--from", f"path:{root}", "--to", f"path:{plain}")
    assert index("diff", *sides, "--all-files", "--compact").events == []
    assert str(tmp_path).encode() not in b"".join(tree(cache / "builds").values())


@pytest.mark.parametrize("damage", ["altered", "missing", "manifest"])
@pytest.mark.parametrize("edit", [{}, {"new.py": "x = 1"}], ids=["unchanged", "edited"])
def test_a_damaged_base_is_not_built_upon(project, build, index, cache, damage, edit):
    first = build()
    victim = max(shards(cache, first).values(), key=lambda path: path.stat().st_size)
    if damage == "altered":
        victim.write_bytes(victim.read_bytes().replace(b"os.g", b"os.h"))
    else:
        (victim if damage == "missing" else victim.parents[1] / "pieces/manifest.json").unlink()
    assert ("manifest.json" if damage == "manifest" else victim.name) in index("verify").failure(3)
    project.write(edit)
    result = index("build")
    assert "damaged" in result.err
    assert "is whole" in index("verify", "latest").text


def test_other_settings_start_afresh(project, build, index):
    first = build()
    project.write({".pairofcleats.json": '{"exclude": ["README.md"]}'})
    assert build()["baseBuildId"] is None
    sides = ("--from", f"build:{first['buildId']}", "--to", "latest")
    assert "--allow-mismatch" in index("diff", *sides).failure(2)


def test_a_newer_build_format_is_refused(project, build, index, cache):
    manifest = cache / "builds" / build()["buildId"] / "index-code/pieces/manifest.json"
    manifest.write_text(manifest.read_text().replace('"buildFormat":1', '"buildFormat":2'))
    assert "Upgrade" in index("diff", "--from", "latest", "--to", "latest").failure(3)


def test_a_crashed_parse_is_not_kept_for_the_next_build(project, build, cache, tmp_path):
    (tmp_path / "faulty").mkdir()
    (tmp_path / "faulty/tree_sitter_ruby.py").write_text("import os; os.abort()")
    project.write({"a.rb": "def g; end"})
    faulty = os.environ | {"PYTHONPATH": str(tmp_path / "faulty")}
    first = spawn("index", "build", "--json", "--cache-dir", cache, env=faulty)
    assert "a.rb has no symbols" in first.err
    second = build()
    assert (second["reused"], second["filesParsed"]) == (False, 1)


def test_the_node_tools_builds_and_latest_are_left_alone(project, cli, shop):
    def index(*args):
        return cli("index", *args, "--json", "--cache-dir", shop)

    theirs = tree(shop / "builds")
    result = index("build")
    assert (result.json["promoted"], "--promote" in result.err) == (False, True)
    assert [build["own"] for build in index("list").json["builds"]] == [True, False, False]
    assert index("prune").json["removed"] == [result.json["buildId"]]
    assert tree(shop / "builds") == theirs
    assert index("build", "--promote").json["promoted"]
    for snapshot in ("snap-before", "snap-after"):
        index("snapshot", "rm", snapshot)
    assert index("prune").json["removed"] == []


def test_prune_keeps_what_a_ref_needs(project, build, index):
    ids = []
    for number in range(3):
        project.write({"a.py": f"x = {number}"})
        ids.append(build()["buildId"])
    index("snapshot", "create", "--id", "snap-first", "--ref", f"build:{ids[0]}")
    refs = {b["buildId"]: b["refs"] for b in index("list", "--json").json["builds"]}
    assert refs == {ids[0]: ["snap:snap-first"], ids[1]: [], ids[2]: ["latest"]}
    assert index("prune", "--json", "--dry-run").json["removed"] == [ids[1]]
    assert index("prune", "--json").json["removed"] == [ids[1]]
    index("snapshot", "freeze", "snap-first")
    assert index("prune", "--json").json["removed"] == [ids[0]]
    assert index("verify", "snap:snap-first").status == index("verify").status == 0


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_awkward_paths(repo, build, cli, cache):
    repo.write(dict.fromkeys(("caf�.py", "new\nline.py", "c:\\d.py", 'q".py'), "x = 1"))
    build()
    repo.write({"z.py": ""})
    assert counts(build()) == [1, 0, 0, 1, 4]
    assert cli("diff", "latest", "worktree", "--compact", "--cache-dir", cache).events == []
