"""What is API: by the package, by marks, and by the settings."""

import json

import pytest

from tests.support.schemas import validate

TS, GO, JAVA = "export function f() {}\n", "package a\nfunc F() {}\n", "public class A {}\n"
POM = "<project><groupId>g</groupId><artifactId>a</artifactId>{}</project>"
SKIP = "<properties><maven.deploy.skip>true</maven.deploy.skip></properties>"
SWIFT = 'Package(name: "p", targets: [.{}(name: "t", path: "Code")])'
CARGO = '[package]\nname = "a"\n'


def npm(**fields):
    return {"package.json": json.dumps({"name": "p", **fields})}


FILES = [
    (npm(exports={".": {"types": "./dist/types/index.d.ts"}}), "src/index.ts", TS, True),
    (npm(exports={"./x/*": "./dist/x/*.js"}), "src/x/a.ts", TS, True),
    (npm(main="lib/a.js"), "lib/a.js", TS, True),
    (npm(), "index.js", TS, True),
    (npm(main="dist/index.js") | {"src/index.ts": ""}, "src/other.ts", TS, False),
    (npm(private=True), "index.js", TS, False),
    (npm(), "src/app.ts", TS, False),
    (npm(main="index.js"), "src/app.ts", TS, False),
    (
        {"Package.swift": SWIFT.format('library(name: "l", targets: ["u"]), .target')},
        "Code/a.swift",
        "public func f() {}",
        False,
    ),
    ({"Cargo.toml": CARGO}, "src/lib.rs", "pub fn f() {}", True),
    ({"Cargo.toml": f"{CARGO}publish = false"}, "src/lib.rs", "pub fn f() {}", False),
    ({"src/lib.rs": "#[cfg(test)]\npub mod a;"}, "src/a.rs", "pub fn f() {}", False),
    ({"go.mod": "module m"}, "doc/a.go", GO, True),
    ({"go.mod": "module m"}, "testdata/a.go", GO, False),
    ({"pom.xml": POM.format("")}, "src/main/java/A.java", JAVA, True),
    ({"pom.xml": POM.format(SKIP)}, "src/main/java/A.java", JAVA, False),
    ({}, "lib/src/jvmTest/kotlin/a.kt", "fun f() {}", False),
    ({"a.csproj": "<Project/>"}, "Doc/A.cs", JAVA, True),
    ({"a.csproj": "<Project><OutputType>Exe</OutputType></Project>"}, "A.cs", JAVA, False),
    ({"a.csproj": "<Project><!-- Microsoft.NET.Test.Sdk --></Project>"}, "A.cs", JAVA, True),
    (
        {"Package.swift": f"/* {SWIFT.format('testTarget')} */ {SWIFT.format('target')}"},
        "Code/a.swift",
        "public func f() {}",
        True,
    ),
    ({"pom.xml": POM.format(SKIP.replace("true", " true "))}, "src/main/java/A.java", JAVA, False),
    ({"Package.swift": SWIFT.format("target")}, "Code/a.swift", "public func f() {}", True),
    (
        {"Package.swift": SWIFT.format("executableTarget")},
        "Code/a.swift",
        "public func f() {}",
        False,
    ),
    (
        {"composer.json": '{"autoload": {"psr-4": {"A": "src/"}}}'},
        "src/Test/A.php",
        "<?php class A {}",
        True,
    ),
    (
        {"composer.json": '{"autoload": {"psr-4": {"A": "src/"}}}'},
        "tools/A.php",
        "<?php class A {}",
        False,
    ),
    ({"pyproject.toml": '[project]\nname = "spec"'}, "spec/a.py", "def f(): ...", True),
    ({"pairofcleats.toml": '[check.api]\ninclude = ["docs"]'}, "docs/a.py", "def f(): ...", True),
    ({"pairofcleats.toml": '[check.api]\nexclude = ["app"]'}, "app/a.py", "def f(): ...", False),
]


@pytest.mark.parametrize(("others", "path", "text", "is_api"), FILES)
def test_the_gate_and_the_command_agree_on_a_file(findings, cli, others, path, text, is_api):
    found = findings({**others, path: f"{text}\n", "z.py": "_z = 1"}, {path: "\n"})
    assert bool(found) == is_api
    [file] = cli("api", "HEAD~", "--why", path, "--json").json["files"]
    assert (file["api"], bool(file["reason"])) == (is_api, True)


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("a.ts", "/** @internal */\nexport function f() {}"),
        ("a.php", "<?php\n/** @internal */\nfunction f() {}"),
        ("src/lib.rs", "#[doc(hidden)]\npub fn f() {}"),
        ("src/lib.rs", "#[cfg(test)]\npub fn f() {}"),
        ("A.java", "@ApiStatus.Internal public class A {}"),
        ("a.swift", "@_spi(Tools) public func f() {}"),
        ("a.swift", "public func _f() {}"),
    ],
)
def test_what_is_marked_as_internal_may_go(findings, path, text):
    assert findings({path: f"{text}\n", "z.py": "_z = 1"}, {path: "\n"}) == []


def test_entry_points_are_compared_by_their_names(findings):
    files = npm(exports={".": "./a.js", "./b": "./b.js"}) | {
        "a.js": TS,
        "b.js": TS,
        "c.js": "export const n = 1",
    }
    assert findings(files, npm(exports={".": "./a.js"})) == ["error entry-point-removed ./b"]
    assert findings(files, npm(exports={".": "./c.js", "./b": "./b.js"})) == [
        "error symbol-removed f"
    ]
    assert findings(files, npm(exports={".": "./b.js", "./b": "./a.js"})) == []


@pytest.mark.parametrize(
    ("fields", "level"),
    [
        ({"type": "module", "main": "index.js"}, "warning"),
        ({"type": "module"}, "warning"),
        (
            {"type": "module", "exports": {"types": "./index.d.ts", "default": "./index.js"}},
            "warning",
        ),
        ({"exports": "./index.mjs"}, "warning"),
        ({"exports": {".": {"types": "./index.d.ts", "import": "./index.js"}}}, "error"),
        ({"type": "module", "exports": {"import": "./index.js", "require": "./b/index.js"}}, None),
        ({"type": "module", "main": "dist/index.cjs"}, None),
        ({"type": "module", "main": "dist/cjs/index.js"}, None),
        ({"type": "commonjs", "main": "index.js"}, None),
    ],
)
def test_an_entry_point_that_require_can_no_longer_load(findings, fields, level):
    files = npm(main="index.js") | {"index.js": TS}
    assert findings(files, npm(**fields)) == [f"{level} entry-point-removed ."] * bool(level)
    assert findings(files | npm(**fields), npm(**fields, version="1.0.1")) == []


def test_a_feature_that_goes_or_is_no_longer_a_default_is_a_break(findings):
    def cargo(features):
        return {"Cargo.toml": f"{CARGO}[features]\n{features}\n", "src/lib.rs": "pub fn f() {}"}

    before = cargo('default = ["a"]\na = []\nb = []\nunstable = []')
    assert findings(before, cargo("a = []")) == [
        "error entry-point-removed a",
        "error entry-point-removed b",
    ]


def test_api_lists_the_names_that_an_entry_point_passes_on(repo, cli):
    shelf = "export class Shelf {\n  /** @deprecated */\n  take(n: number) {}\n  private x = 1\n}\n"
    repo.commit(
        npm(main="dist/index.js") | {"src/index.ts": "export * from './a'", "src/a.ts": shelf}
    )
    assert cli("api").out.splitlines() == [
        "src/index.ts",
        "  Shelf  export class Shelf",
        "  Shelf.take  take(n: number)  (deprecated)",
        "2 public names in 1 file.",
    ]
    listed, why = (cli("api", "--json", *more).json for more in ([], ["--why", "src/a.ts"]))
    validate("api_result", listed)
    validate("api_result", why)
    assert listed["symbols"][0]["definedIn"] == "src/a.ts"
    assert why["files"][0]["reExportedBy"] == ["src/index.ts"]
    assert "re-exported by src/index.ts" in cli("api", "--why", "src/a.ts").out
    assert cli("api", "--why", "src/typo.ts").status > 1
