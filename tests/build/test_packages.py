import json

import pytest

POM = """<?xml version="1.0" encoding="ISO-8859-1"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">%s</project>"""
NEEDS = "<dependency><groupId>%s</groupId><artifactId>%s</artifactId>%s</dependency>"

MONOREPO = {
    "package.json": '{"workspaces": ["js/*"], "devDependencies": {"lint": "1"}}',
    "js/ui/package.json": '{"name": "@shop/ui", "version": "1.0.0"}',
    "js/web/package.json": json.dumps(
        {"name": "web", "dependencies": {"@shop/ui": "*"}, "devDependencies": {"shop-core": "2"}}
    ),
    "js/web/node_modules/x/package.json": '{"name": "x"}',
    "py/core/pyproject.toml": '[project]\nname = "Shop_Core"\ndynamic = ["version"]',
    "py/app/pyproject.toml": """
        [project]
        name = "app"
        dependencies = ["shop.core>=1,<2"]
        optional-dependencies.fast = ["orjson; python_version < '4'"]
    """,
    "py/old/pyproject.toml": """
        [tool.poetry]
        name = "old"
        dependencies = {python = "^3.11", app = {path = "../app"}}
    """,
    "Cargo.toml": '[workspace]\nmembers = ["rs/*"]',
    "rs/a/Cargo.toml": '[package]\nname = "a"\nversion.workspace = true',
    "rs/b/Cargo.toml": """
        [package]
        name = "b"
        [dependencies]
        first = {package = "a", version = "0.1"}
        [target.'cfg(unix)'.dev-dependencies]
        libc.workspace = true
    """,
    "go/lib/go.mod": "module example.com/shop/lib // The library.\n",
    "go/cmd/go.mod": """
        module "example.com/shop/cmd"
        require (
            example.com/shop/lib v1.0.0
            example.com/other/lib v0.2.0 // indirect
        )
        replace example.com/shop/lib => ../lib
    """,
    "pom.xml": POM
    % "<groupId>shop</groupId><artifactId>all</artifactId><packaging>pom</packaging><modules/>",
    "jvm/a/pom.xml": POM % "<groupId>shop</groupId><artifactId>a</artifactId>",
    "jvm/b/pom.xml": POM
    % (
        "<parent><groupId>shop</groupId><version>3</version></parent><artifactId>b</artifactId><dependencies>"
        + NEEDS % ("${project.groupId}", "a", "<version>${project.version}</version>")
        + NEEDS % ("junit", "junit", "<scope>test</scope>")
        + "</dependencies>"
    ),
}


def graph(result):
    return {
        package["name"]: [tuple(each.values()) for each in package["dependencies"]]
        for package in result.json["packages"]
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_every_kind_of_manifest(repo, index, build, encoding):
    repo.commit(
        {path: text.replace("\n", "\r\n").encode(encoding) for path, text in MONOREPO.items()}
    )
    unbuilt = index("packages", "--json")
    assert unbuilt.err == ""
    assert graph(unbuilt) == {
        "@shop/ui": [],
        "web": [("@shop/ui", "*", "runtime", True), ("shop-core", "2", "dev", False)],
        "Shop_Core": [],
        "app": [
            ("orjson", '; python_version < "4"', "extra:fast", False),
            ("shop-core", "<2,>=1", "runtime", True),
        ],
        "old": [("app", "path:../app", "runtime", True)],
        "a": [],
        "b": [("a", "0.1", "runtime", True), ("libc", "workspace", "dev", False)],
        "example.com/shop/lib": [],
        "example.com/shop/cmd": [
            ("example.com/other/lib", "v0.2.0", "indirect", False),
            ("example.com/shop/lib", "v1.0.0", "runtime", True),
        ],
        "shop:a": [],
        "shop:b": [("junit:junit", "", "test", False), ("shop:a", "3", "runtime", True)],
    }
    build()
    assert index("packages", "latest", "--json").text == unbuilt.text


def test_dependents(repo, index):
    repo.commit(MONOREPO)
    assert list(graph(index("packages", "HEAD", "--dependents", "Shop_Core", "--json"))) == ["app"]


def test_internal_is_recomputed_for_manifests_that_did_not_change(repo, index, build):
    repo.commit(MONOREPO)
    build()
    repo.write({"js/ui/package.json": None, "js/core/package.json": '{"name": "shop-core"}'})
    assert build()["filesParsed"] == 1
    assert [each[3] for each in graph(index("packages", "--json"))["web"]] == [False, True]


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("package.json", "{"),
        ("package.json", "[]"),
        ("package.json", '{"name": 1}'),
        ("package.json", '{"name": "a", "dependencies": ["b"]}'),
        ("pyproject.toml", '[project]\nname = "a"\ndependencies = ["not one!"]'),
        ("Cargo.toml", "package = 3"),
        ("Cargo.toml", "a = " + "[" * 3000),
        ("go.mod", "module a\nrequire (\n"),
        ("pom.xml", "<project>"),
        ("pom.xml", '<!DOCTYPE a [<!ENTITY b "c">]><project/>'),
    ],
    ids=lambda value: value[:20],
)
def test_a_broken_manifest_is_a_warning_that_names_it(repo, index, changed, path, text):
    events = changed({}, {f"sub/{path}": text, "ok/go.mod": "module ok"})
    assert [event["file"] for event in events if event.get("reason") == "parse-error"] == [
        f"sub/{path}"
    ]
    assert f"warning: sub/{path} gives no package" in index("build").err
    listed = index("packages", "--json")
    assert (list(graph(listed)), f"sub/{path}" in listed.err) == (["ok"], True)


def test_dependency_changes_are_events_with_both_ranges(changed, cli):
    old = {"name": "a", "dependencies": {"kept": "1", "bumped": "^1", "gone": "1"}}
    new = {
        "name": "a",
        "dependencies": {"kept": "1", "bumped": "^2"},
        "devDependencies": {"new": "3"},
    }
    events = changed({"package.json": json.dumps(old)}, {"package.json": json.dumps(new)})
    assert [
        (e["kind"], e["toKey"], *(e.get(side, {}).get("version") for side in ("before", "after")))
        for e in events
        if e.get("type") == "depends"
    ] == [
        ("relation.added", "bumped", "^1", "^2"),
        ("relation.removed", "bumped", "^1", "^2"),
        ("relation.removed", "gone", "1", None),
        ("relation.added", "new", None, "3"),
    ]
    assert "depends ~bumped ^1 -> ^2\n" in cli("diff", "HEAD~").text


def test_the_node_tools_index_has_no_packages_to_list(cli, shop):
    assert "Node tool" in cli("index", "packages", "latest", "--cache-dir", shop).failure(3)
