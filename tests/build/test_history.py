import shutil

import pytest

from tests.support import tree
from tests.support.repos import brief

IN_ORDER = [
    "v0.9",
    "v1.0.0-1",
    "v1.0.0-next.2",
    "v1.0.0-next.10",
    "v1.0.0",
    "v1.1a1",
    "v1.1rc1",
    "v1.1",
    "v1.1.post1",
    "v1.10.0",
    "vintage",
    "velvet",
]


@pytest.fixture
def releases(project):
    for number in (1, 2):
        project.commit({"version.py": f"VERSION = {number}"}, tag=f"v1.{number}.0")
    return project


def test_tags_are_built_in_version_order_and_else_by_date(repo, build):
    repo.commit({"a.txt": "a"})
    for name in sorted(IN_ORDER):
        date = f"@{10**9 + (name != 'vintage')} +0000"
        repo.git("tag", "--annotate", "--message=m", name, GIT_COMMITTER_DATE=date)
    repo.git("tag", "v-of-a-tree", "HEAD^{tree}")
    assert [each["tag"] for each in build("--tags", "v*")["builds"]] == IN_ORDER


def test_each_tag_costs_what_changed_and_becomes_a_ref(releases, build, cli, cache):
    builds = build("--tags", "v*")["builds"]
    assert [each["filesParsed"] for each in builds] == [81, 1, 1]
    assert [each["baseBuildId"] for each in builds[1:]] == [each["buildId"] for each in builds[:2]]
    events = cli("diff", "tag:v1.1.0", "tag:v1.2.0", "--compact", "--cache-dir", cache).events
    assert brief(events) == ["modified VERSION: body"]


def test_built_tags_are_skipped(releases, build, cache):
    first = build("--tags", "v1.0.*")
    build("--ref", "v1.2.0")
    assert build("--tags", "v1.1.*")["builds"][0]["baseBuildId"] == first["buildId"]
    assert [each["reused"] for each in build("--tags", "v*")["builds"]] == [True] * 3
    stored = tree(cache / "snapshots")
    assert build("--tags", "v*")["filesParsed"] == 0
    assert tree(cache / "snapshots") == stored


@pytest.mark.parametrize("pattern", ["v*", "v1.1.0"])
def test_a_missing_ancestor_warns_and_builds_in_full(releases, build, index, cache, pattern):
    shutil.rmtree(cache / "builds" / build("--tags", "v1.0.0")["buildId"])
    result = index("build", "--tags", pattern)
    assert (result.status, "missing" in result.err) == (0, True)
    assert index("verify", "tag:v1.1.0").status == 0


def test_a_tag_that_moves_is_followed(releases, build, index):
    for target in ("v1.1.0", "v1.2.0", "v1.1.0"):
        releases.git("tag", "--force", "stable", target)
        build("--tags", "stable")
        assert (
            index("diff", "--from", "tag:stable", "--to", f"git:{target}", "--compact").events == []
        )


def test_a_name_that_a_ref_cannot_hold(releases, index):
    releases.git("tag", "@shop/web@2.0.0+b")
    assert "tag:shop/web-2.0.0-b" in index("build", "--tags", "@*").err
    assert index("verify", "tag:shop/web-2.0.0-b").status == 0
    assert "No tag matches x*" in index("build", "--tags", "x*").failure(2)


def test_a_url_is_cloned_in_part_and_blobs_come_in_batches(releases, cli, tmp_path, monkeypatch):
    releases.git("config", "uploadpack.allowFilter", "true")
    releases.commit({"later.py": "x = 1"})
    url = releases.path.as_uri()
    monkeypatch.chdir(tmp_path)
    assert (
        cli("index", "build", "--tags", "v1.[01].0", "--repo", url, "--json").json["filesParsed"]
        == 82
    )
    [clone] = tmp_path.glob("user-cache/cache/repos/cwd-*/clone.git")
    listing = releases.git("--git-dir", clone, "rev-list", "--objects", "--all", "--missing=print")
    assert listing.count("?") == 2
    assert len(list(clone.glob("objects/pack/*.pack"))) == 4
    assert url.encode() not in b"".join(tree(clone.parent).values())

    releases.commit({"version.py": None}, tag="v2.0.0")
    events = cli("diff", "tag:v1.1.0", "v2.0.0", "--repo", url, "--compact").events
    assert brief(events, "file") == ["added later.py", "removed version.py"]
    assert cli("index", "build", "--repo", url, "--json").json["files"] == 82


@pytest.mark.parametrize("url", ["ext::sh -c true", "--upload-pack=x", "nowhere"])
def test_what_is_no_url_is_refused(cli, url):
    assert "not a folder or a git URL" in cli("index", "build", f"--repo={url}").failure(2)


def test_a_failed_fetch_does_not_show_the_password(cli, tmp_path):
    message = cli("index", "build", "--repo", f"file://me:hunter2@{tmp_path}/none").failure(3)
    assert "git fetch failed" in message
    assert "hunter2" not in message


def test_a_reused_tag_counts_no_changes(releases, index):
    index("build", "--tags", "v*")
    lines = index("build", "--tags", "v*").text.splitlines()
    assert [(line[:6], "changed" in line) for line in lines] == [("Reused", False)] * 3
