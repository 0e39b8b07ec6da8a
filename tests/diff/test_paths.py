"""The paths after `--` are git's pathspecs, and one that names nothing is never passed over."""

import pytest

import pairofcleats

FILES = ("top.py", "src/a.py", "src/gen/b.py", "gen/c.py", "src/[d].py", "src/d.py", ":e.py")


@pytest.fixture
def edited(repo, monkeypatch):
    """Every file has lost a function. The current folder is `src`."""
    repo.commit(dict.fromkeys(FILES, "def f(): ...\ndef g(): ...\n"))
    repo.write(dict.fromkeys(FILES, "def f(): ...\n"))
    monkeypatch.chdir("src")
    return repo


@pytest.mark.parametrize(
    "paths",
    [
        [":!gen"],
        [":^gen", "."],
        [":/gen"],
        [":/"],
        [":!/gen", ":!*b.py"],
        [":(top,exclude)src"],
        [":(exclude)../gen", ":/*.py"],
        [":(top)top.py", "gen"],
        [":(literal)[d].py"],
        ["../:e.py"],
    ],
)
def test_paths_choose_what_git_chooses(edited, cli, paths):
    expected = set(edited.git("-C", "src", "diff", "--name-only", "--", *paths).split("\n"))
    assert {event["file"] for event in cli("diff", "--compact", "--", *paths).events} == expected
    lines = cli("check", "--", *paths).out.splitlines()[:-1]
    assert {line.partition(":2: ")[0] for line in lines} == expected


@pytest.mark.parametrize("path", [":(icase)A.py", ":(glob)**/b.py", ":(attr:text)", ":(top", ":#a"])
def test_other_magic_is_refused(edited, cli, path):
    for command in ("diff", "check"):
        assert path in cli(command, "--", path).failure(2)


@pytest.mark.parametrize(
    ("paths", "cause"),
    [(["gne"], '"src/gne"'), (["a.py", "*.rs"], '"src/*.rs"'), (["gen", ":!gen"], "every file")],
)
def test_a_path_that_names_nothing_fails_the_gate_and_warns_in_a_diff(edited, cli, paths, cause):
    assert cause in cli("check", "--", *paths).failure(2)
    result = cli("diff", "--", *paths)
    assert (result.status, cause in result.err) == (0, True)


def test_an_exclusion_that_names_nothing_is_a_warning(edited, cli):
    result = cli("check", "--", ":!gne")
    assert (result.status, '"src/gne" is in neither version' in result.err) == (1, True)


def test_the_python_api_takes_the_same_paths(edited):
    assert {event.file for event in pairofcleats.diff(paths=[":!src", ":!*e.py"]).events()} == {
        "top.py",
        "gen/c.py",
    }
    with pytest.raises(pairofcleats.PairOfCleatsError, match="gne"):
        pairofcleats.check_diff(paths="gne")


def test_an_absolute_path_may_lead_through_a_link(edited, cli, tmp_path):
    (tmp_path / "door").symlink_to(edited.path)
    events = cli("diff", "--compact", "--", tmp_path / "door/src/gen").events
    assert {event["file"] for event in events} == {"src/gen/b.py"}
    assert "is outside" in cli("diff", "--", tmp_path / "other").failure(2)


def test_a_path_that_only_another_mode_has_is_put_down_to_the_modes(edited, cli):
    edited.write({"docs/guide.md": "# Guide"})
    message = cli("check", "--modes", "code", "--", ":/docs").failure(2)
    assert "Neither version's code index has" in message
    assert "--modes" in message
