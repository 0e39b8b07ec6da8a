"""`check --semver`, the change log, and what makes the gate bearable day to day."""

import json

import pytest

from tests.support.schemas import validate

OLD, MORE, LESS = "pub fn a() {}\npub fn b() {}\n", "pub fn c() {}\n", "pub fn a() {}\n"


def crate(version, text, name="shop", folder=""):
    manifest = f'[package]\nname = "{name}"\nversion = "{version}"\n'
    return {f"{folder}Cargo.toml": manifest, f"{folder}src/lib.rs": text}


def report(cli, *args):
    result = cli("check", *args, "--json")
    validate("check_result", found := json.loads(result.out))
    assert result.status == (not found["ok"])
    return found


@pytest.mark.parametrize(
    ("before", "after", "text", "needed", "ok"),
    [
        ("1.2.3", "1.2.4", f"{OLD}fn private() {{}}", "patch", True),
        ("1.2.3", "1.2.4", OLD + MORE, "minor", False),
        ("1.2.3", "1.2.3", OLD + MORE, "minor", True),
        ("1.2.3", "1.3.0", OLD + MORE, "minor", True),
        ("1.2.3", "1.3.0", LESS, "major", False),
        ("1.2.3", "1.2.3", LESS, "major", False),
        ("1.2.3", "2.0.0", LESS, "major", True),
        ("0.2.3", "0.2.4", OLD + MORE, "minor", True),
        ("0.2.3", "0.2.4", LESS, "major", False),
        ("0.2.3", "0.3.0", LESS, "major", True),
        ("0.0.3", "0.0.4", LESS, "major", True),
        ("2.0.0-rc.1", "2.0.0", LESS, "major", True),
    ],
)
def test_a_version_has_to_allow_what_changed(repo, cli, before, after, text, needed, ok):
    repo.commit(crate(before, OLD))
    repo.commit(crate(after, text))
    found = report(cli, "HEAD~", "HEAD", "--semver")
    assert ([bump["needed"] for bump in found["bumps"]], found["ok"]) == ([needed], ok)


def test_with_no_revision_each_package_is_compared_with_its_last_release(repo, cli):
    repo.commit(
        crate("1.0.0", OLD, "one", "one/") | crate("1.0.0", OLD, "two", "two/"), "one-v1.0.0"
    )
    repo.commit(crate("2.0.0", LESS, "two", "two/"), "two-v2.0.0")
    repo.commit(crate("1.1.0", LESS, "one", "one/"))
    found = report(cli, "--semver")
    assert [(each["package"], each["ok"]) for each in found["bumps"]] == [("one", False)]
    assert {each["file"] for each in found["findings"]} == {"one/src/lib.rs", "one/Cargo.toml"}


def test_tags_give_the_version_where_no_manifest_does(repo, cli):
    repo.commit({"go.mod": "module m\n", "a.go": "package a\nfunc A() {}\n"})
    assert "No release tag" in cli("check", "--semver").err
    repo.git("tag", "v1.0.0")
    repo.commit({"a.go": "package a\n"}, "v2.0.0")
    assert "m needs a major release. 1.0.0 to 2.0.0 allows that." in cli("check", "--semver").out


def test_the_change_log(repo, cli):
    repo.commit(crate("1.0.0", "#[deprecated]\npub fn a() {}\npub fn b(n: u8) {}\npub fn c() {}\n"))
    repo.commit(
        crate(
            "2.0.0",
            "pub fn b(n: bool) {}\n#[deprecated]\npub fn c() {}\npub struct D { pub e: u8 }\n",
        )
    )
    lines = cli("check", "HEAD~", "HEAD", "--format", "changelog").out.splitlines()
    assert [line for line in lines if line] == [
        "### Removed",
        "- The public function `a` was removed. It had been deprecated. (`src/lib.rs`)",
        "### Changed",
        "- The public function `b` changed the type of its parameter n from `u8` to `bool`. (`src/lib.rs`)",
        "### Deprecated",
        "- `c` in `src/lib.rs`",
        "### Added",
        "- `D` in `src/lib.rs`",
    ]


RETYPED = {"a.go": "package a\nfunc F(n int) {}\n"}, {"a.go": "package a\nfunc F(n bool) {}\n"}


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ('rules = { signature-changed = "warning" }', ["warning type-changed F"]),
        ('rules = { signature-changed = "off", type-changed = "error" }', ["error type-changed F"]),
        ('ignore = [{ paths = ["a.go"], rules = ["signature-changed"] }]', []),
        ('ignore = [{ symbols = ["F*"] }]', []),
        ('ignore = [{ symbols = ["G"] }]', ["error type-changed F"]),
    ],
)
def test_settings_cover_the_rules_that_were_split_off(findings, settings, expected):
    assert (
        findings(RETYPED[0] | {"pairofcleats.toml": f"[check]\n{settings}\n"}, RETYPED[1])
        == expected
    )


def test_a_baseline_entry_covers_them_too_and_a_stale_one_is_reported(repo, cli):
    repo.commit(RETYPED[0])
    repo.commit(RETYPED[1])
    # The first is what release 0.4.0 wrote for this change.
    entries = [{"fingerprint": "efffacc5f2dfb377"}, {"fingerprint": "0" * 16}]
    repo.write({"known.json": json.dumps({"version": 1, "findings": entries})})
    found = report(cli, "HEAD~", "HEAD", "--baseline", "known.json")
    assert (found["ok"], found["accepted"], found["stale"]) == (True, 1, ["0" * 16])


def test_every_rule_is_explained_in_the_words_of_its_sarif(repo, cli):
    repo.commit(
        {
            "a.ts": "export const a = 1\n\nexport function b() {}\nexport function c(o: { x: 1 }) {}\n"
        }
    )
    repo.commit(
        {"a.ts": "// One.\n// Two.\nexport const a = 1\n\nexport function c(o: { x: 2 }) {}\n"}
    )
    [run] = json.loads(cli("check", "HEAD~", "HEAD", "--format", "sarif").out)["runs"]
    for rule in run["tool"]["driver"]["rules"]:
        words = rule["help"]["text"].replace("\\", "").replace("{{", "{").replace("}}", "}")
        assert words in cli("check", "--explain", rule["id"]).out
    results = {each["ruleId"]: each for each in run["results"]}
    assert "{{x:1}}" in results["type-changed"]["message"]["text"]
    assert results["symbol-removed"]["locations"][0]["physicalLocation"]["region"]["startLine"] == 5
    assert '"type-changed"' in cli("check", "--explain", "type-change").err


def test_errors_come_last_and_hidden_annotations_are_counted(repo, cli):
    repo.commit(
        {"a.py": "".join(f"def f{n}(): ...\n" for n in range(12)), "z.py": "def z(a=1): ..."}
    )
    repo.commit({"a.py": "", "z.py": "def z(a=2): ..."})
    assert "warning" in cli("check", "HEAD~", "HEAD").out.splitlines()[0]
    assert "hides" in cli("check", "HEAD~", "HEAD", "--format", "github").out


def test_deleting_prose_is_no_regression(findings):
    prose = "".join(f"# Part {n}\n\nWords.\n" for n in range(40))
    assert findings({"a.py": "x = 1", "OLD.md": prose}, {"OLD.md": None}) == []
