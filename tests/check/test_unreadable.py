"""Code that does not parse spoils only the definition that holds it."""

import json

import pytest

from tests.support.repos import brief

# Three public functions. The second has `@@` in its body, and the third returns `##`.
FILES = {
    "a.py": "def one(): ...\n\ndef two():\n    a()\n    @@\n\ndef three():\n    return ##\n",
    "a.ts": "export function one() {}\nexport function two() {\n  a()\n  @@\n}\n"
    "export function three() {\n  return ##\n}\n",
    "a.go": "package a\nfunc One() {}\nfunc Two() {\n\ta()\n\t@@\n}\nfunc Three() int {\n\treturn ##\n}\n",
    "A.java": "public class A {\n  public void one() {}\n  public void two() {\n    a();\n    @@\n  }\n"
    "  public int three() {\n    return ##;\n  }\n}\n",
    "src/lib.rs": "pub fn one() {}\npub fn two() {\n    a();\n    @@\n}\npub fn three() -> u8 {\n    ##\n}\n",
    "a.rb": "class A\n  def one; end\n  def two\n    a()\n    @@\n  end\n  def three\n    ##\n  end\nend\n",
    "a.php": "<?php\nfunction one() {}\nfunction two() {\n  a();\n  @@\n}\nfunction three() {\n  return ##;\n}\n",
}
BROKEN = "b(( { [ ="


def version(path, stretch, result=1, *, has_one=True):
    lines = FILES[path].replace("@@", stretch).replace("##", str(result)).split("\n")
    return {path: "\n".join(line for line in lines if has_one or "one" not in line.lower())}


def line_of(path):
    return FILES[path].partition("@@")[0].count("\n")


def short(lines):
    return [line.lower().replace("a.", "", 1) if "error a" not in line else line for line in lines]


@pytest.mark.parametrize("path", FILES)
def test_the_same_stretch_on_both_sides_hides_nothing(changed, cli, path):
    events = changed(version(path, BROKEN), version(path, BROKEN, 2, has_one=False))
    assert short(brief(events)) == ["modified three: body", "removed one"]
    findings = json.loads(cli("check", "HEAD~", "HEAD", "--json").out)["findings"]
    assert [(each["rule"], each["level"]) for each in findings] == [("symbol-removed", "error")]


@pytest.mark.parametrize("path", FILES)
def test_a_new_stretch_is_named_and_the_rest_is_judged(changed, cli, path):
    events = changed(version(path, ""), version(path, BROKEN, 2, has_one=False))
    assert {"modified three: body", "removed one"} <= set(short(brief(events, "chunk")))
    [[first, last]] = events[1]["lines"]
    assert line_of(path) - 2 <= first <= last <= line_of(path) + 1
    findings = json.loads(cli("check", "HEAD~", "HEAD", "--json").out)["findings"]
    assert {(f["rule"], f["level"]) for f in findings} == {
        ("parse-error", "error"),
        ("symbol-removed", "error"),
    }
    for form in ("text", "markdown", "html"):
        assert (
            f"{first}"
            in cli("diff", "HEAD~", "HEAD", "--format", form).out.partition("syntax error at")[2][
                :12
            ]
        )


@pytest.mark.parametrize(
    ("path", "old", "new", "expected"),
    [
        ("a.ts", "f(( 1", "f(( 2", "warning incomplete-diff"),
        ("a.ts", None, "f(( 2", "warning parse-error"),
        ("a.py", "f(( 1", "f(( 2", "error incomplete-diff"),
        ("a.py", None, "f(( 2", "error parse-error"),
        ("a.json", None, '{"a": ]', "error parse-error"),
        ("a.toml", None, "a = = 1", "error parse-error"),
        ("tests/a.py", "f()", "f(( 2", "warning parse-error"),
        ("fixtures/a.json", "{}", '{"a": ]', "warning parse-error"),
        ("a.sh", "f", "if f; then ((", "warning parse-error"),
        ("a.c", "int a;", "int a; ) )", "warning parse-error"),
        ("a.c", "int a;", "int a; int f() {", "error parse-error"),
    ],
)
def test_how_sure_a_finding_is(findings, path, old, new, expected):
    before = {"b.py": "x = 1"} | ({path: f"{old}\n"} if old else {})
    assert findings(before, {path: f"{new}\n"}) == [f"{expected} {path}"]


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("deploy.yaml", "{{- if .Values.on }}\nkind: {{ .Kind }}\n{{- end }}\n"),
        ("conf.json", '{"port": {{ port }}}\n'),
        ("app.py", "{% if web %}\nimport web\n{% endif %}\n"),
        ("de.ts", '<?xml version="1.0"?>\n<TS><context></context></TS>\n'),
        ("run.sh", "#!/bin/zsh\nfor f (*.c(.)) { print $f ((\n"),
    ],
)
def test_a_template_or_another_format_is_plain_text(changed, path, text):
    assert brief(changed({path: text}, {path: f"{text}more\n"})) == ["modified (module): body"]
