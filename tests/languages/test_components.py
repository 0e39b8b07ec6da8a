"""Vue, Svelte and Astro."""

import json

import pytest

from pairofcleats.extract.outline import extract
from tests.languages.links import imports_of, outline_of
from tests.languages.table import language_tests
from tests.support.repos import brief

VUE = """
    <!-- Remark first -->
    <script lang="ts">
    export interface Row { sku: string }
    </script>

    <template>
      <!-- Remark second -->
      <ul class="rows  wide" :title="label(1)">
        <template v-if="a > b"><Price>é {{ a < b ? 'x  y' : z }}</Price></template>
        <b>one</b> <b>two</b>
      </ul>
    </template>

    <script setup lang="ts" generic="T extends Map<K, V>">
    import Price from './Price.vue'
    start()
    function label(count: number) {
      return round(count)
    }
    </script>

    <style scoped>
    /* Remark third */
    ul .wide { content: "a  b"; margin: 0 }
    </style>

    <i18n>
    { "sum": "Total" }
    </i18n>
"""

BODY, FORMAT = ["modified (template): body"], ["modified (template): format"]

TestVue = language_tests(
    "Rows.vue",
    VUE,
    [
        "Interface Row public",
        "Field Row.sku public",
        "Template (template)",
        "Function label(count)",
        "Style (style)",
        "Block (i18n)",
    ],
    {
        "a function": ("round(count)", "round(-count)", ["modified label: body"]),
        "quotes in a script": ("'./Price.vue'", '"./Price.vue"', ["modified (module): format"]),
        "the kind of script": ("script setup", "script", ["modified (module): body"]),
        "a comment between blocks": ("first", "top", ["modified (module): doc"]),
        "a comment in the template": ("second", "inner", ["modified (template): doc"]),
        "indentation": ("    <b>one", "\n\t<b>one", FORMAT),
        "a wrapped tag": (' :title="label(1)">', "\n    :title='label(1)'\n  >", FORMAT),
        "a space between elements": ("</b> <b>", "</b><b>", BODY),
        "a line break for that space": ("</b> <b>", "</b>\n<b>", BODY),
        "a space in an attribute": ("rows  wide", "rows wide", BODY),
        "a space in a string": ("x  y", "x y", BODY),
        "a call": (
            "label(1)",
            "tax.rate(1)",
            ["(template) +call tax.rate", "(template) -call label", f"{BODY[0]}, relations"],
        ),
        "a wrapped rule": ("; margin: 0 }", ";\n  margin:0;\n}", ["modified (style): format"]),
        "a space in a selector": ("ul .wide", "ul.wide", ["modified (style): body"]),
        "a space in a style's string": ("a  b", "a b", ["modified (style): body"]),
        "a comment in a style": ("third", "last", ["modified (style): doc"]),
        "scoping": ("style scoped", "style", ["modified (style): signature"]),
        "another block": ("Total", "Sum", ["modified (i18n): body"]),
    },
)

SVELTE = """
    <script module>
      export function reset() {}
    </script>
    <script>
      import { round } from './money.js'
      const twice = (n) => round(n * 2)
    </script>

    <svelte:head><script src="counter.js"></script></svelte:head>
    <!-- svelte-ignore a11y_autofocus -->
    {#if twice(1) > 2 && name !== "}"}
      <input value={`a
        b`} class="wide {open ? "on" : ''}" {...rest}>
    {/if}
    <p>It's {name.replace(/['{]/g, '')}</p>

    <style lang="scss">
      p { width: #{$a} px; }
    </style>
"""

TestSvelte = language_tests(
    "Till.svelte",
    SVELTE,
    ["Function reset() public", "Function twice(n)", "Template (template)", "Style (style)"],
    {
        "a function": ("n * 2", "n * 3", ["modified twice: body"]),
        "a function moves to the other script": (
            "  export function reset() {}\n</script>\n<script>",
            "</script>\n<script>\n  export function reset() {}",
            ["modified (module): body"],
        ),
        "a script that is only markup": ("counter.js", "other.js", BODY),
        "a comment for the compiler": ("a11y_autofocus", "a11y_hidden", BODY),
        "indentation": ("  <input", "<input", FORMAT),
        "indentation in a template literal": ("    b`", "b`", BODY),
        "quotes around an expression": ("{`a\n    b`}", '"{`a\n    b`}"', BODY),
        "a space after an interpolation": ("} px", "}px", ["modified (style): body"]),
    },
)

ASTRO = """
    ---
    import Card from './Card.astro'
    interface Props { title: string }
    const rule = `
    ---
    `
    if (!rule) return redirect('/')
    ---
    <!doctype html>
    <body>
      {items.map((item) => <Card href="https://a.example">Don't {item}</Card>)}
      <script>
        function open(id: string) {} // Remark</script>
      <script type="application/ld+json">{"name": "shop"}</script>
      <p title="{">Thanks</p>
    </body>
"""

TestAstro = language_tests(
    "Page.astro",
    ASTRO,
    [
        "Interface Props",
        "Field Props.title",
        "Constant rule",
        "Template (template)",
        "Function open(id)",
        "Block (script)",
        "Template (template)",
    ],
    {
        "the frontmatter": ("'/'", "'/home'", ["modified (module): body"]),
        "a script": ("id: string", "id: number", ["modified open: signature"]),
        "data": ("shop", "till", ["modified (script): body"]),
        "text in an expression": ("Don't", "Do", BODY),
        "text after a script": ("Thanks", "Bye", BODY),
    },
)


def test_lines_and_offsets_are_those_of_the_file():
    text = "<template>😀</template>\n<script\n  setup\n>\nimport a from 'a'\nfunction f() {}\n</script>"
    outline = outline_of("A.vue", text)
    span = outline.chunks[-1].range
    assert (outline.imports[0].line, span.start_line) == (5, 6)
    units = text.encode("utf-16-le")[2 * span.start : 2 * span.end]
    assert units.decode("utf-16-le") == "function f() {}"


@pytest.mark.parametrize(
    ("attributes", "code"),
    [
        ('lang="tsx"', "<b>{a as B}</b>"),
        ("lang=ts", "<B>a"),
        ("", "<b />"),
        ("lang='jsx'", "<></>"),
    ],
)
def test_the_language_of_a_script(attributes, code):
    outline = outline_of("A.vue", f"<script {attributes}>const f = () => {code}</script>")
    assert outline.chunks[1].name == "f"


def test_a_block_in_another_file_is_an_import():
    assert imports_of("A.vue", '<script src="./a.js" /><style src="./a.css"></style>') == [
        "./a.js",
        "./a.css",
    ]


@pytest.mark.parametrize(
    ("path", "text", "chunk"),
    [
        ("A.vue", "<template><pre>\n@x</pre></template>", "(template)"),
        ("A.vue", '<template lang="pug">\np a < b\n@i</template>', "(template)"),
        ("A.svelte", "<p>a\n@b</p><style>p { white-space: pre }</style>", "(template)"),
        ("A.astro", "<b>a</b>@<script></script><b>c</b>", "(template)"),
        ("A.vue", '<style lang="stylus">\na\n@b\n  top 0</style>', "(style)"),
    ],
)
def test_white_space_that_counts(changed, path, text, chunk):
    events = changed({path: text.replace("@", "")}, {path: text.replace("@", "  ")})
    assert brief(events) == [f"modified {chunk}: body"]


@pytest.mark.parametrize(
    ("rule", "old", "new", "change"),
    [
        ("a { --x: 1 @2 }", "", " ", "body"),
        ("a { --x: f(1,@2); top: 0 }", "", " ", "body"),
        ("a { --x:@; }", "", " ", "body"),
        ("a { --x:@}", "", " ", "body"),
        ("a { --x: { b: c@} }", "", ";", "body"),
        ("a { --x: [;] ';' url(;) 1,@2 }", "", " ", "body"),
        ("a { --x: 1 /* @ */ 2 }", "b", "c", "body"),
        ("a { // b\n--#{$c}-x /* d */ : 1,@2 }", "", " ", "body"),
        ("@container style(--x: 1,@2) { a { top: 0 } }", "", " ", "body"),
        ("@property --x { initial-value: 1,@2 }", "", " ", "body"),
        ("a {@--x: 1;@top: var(--x,@0) }", "", " ", "format"),
        ("a { --x: 1@}", " ", ";\n", "format"),
        ("a { &--wide:hover {@top: 0 } }", "", " ", "format"),
        ("@supports (--x: 1) {@a { top: 0 } }", "", " ", "format"),
    ],
)
@pytest.mark.parametrize("language", ["css", "scss"])
def test_the_value_of_a_custom_property_is_text(changed, language, rule, old, new, change):
    was, now = (
        {"A.vue": f'<style lang="{language}">{rule[0]}{rule[1:].replace("@", each)}</style>'}
        for each in (old, new)
    )
    assert brief(changed(was, now)) == [f"modified (style): {change}"]


@pytest.mark.parametrize(
    ("language", "text", "error"),
    [
        ("vue", "\n<script>let a", "<script> is not closed at line 2"),
        ("vue", "<template><p>\n<script></script>", "<template> is not closed at line 1"),
        ("vue", "<template/>\n<script>\nlet a = ;\n</script>", "syntax error at line 3"),
        ("svelte", "<p>\n{a</p>", "an expression is not closed at line 2"),
        ("svelte", '<p a="b>', "an attribute is not closed at line 1"),
        ("astro", "---\nlet a\n", "the frontmatter is not closed at line 1"),
    ],
)
def test_a_malformed_component_says_where(language, text, error):
    assert extract(text.encode(), language).parse_error == error


def test_a_scaffold_with_placeholders_is_plain_text():
    outline = extract(b"<script>\nconst {{ cookiecutter.name }} = 1\n</script>", "vue")
    assert (outline.parse_error, len(outline.chunks)) == (None, 1)


MONEY = "export function round(n) { return n }\nexport function other() {}\n"
IMPORT = "import { round } from './money'"
USERS = {
    "src/A.vue": f"<script setup>\n{IMPORT}\n</script>\n<template>{{{{ round(1) }}}}</template>",
    "src/B.svelte": f"<script>\n{IMPORT}\n</script>\n<p a={{round(1)}}></p>",
    "src/C.astro": f"---\n{IMPORT}\n---\n{{round(1)}}",
}


@pytest.fixture
def findings(repo, cli):
    def run(old, new):
        repo.commit(old)
        repo.commit(new)
        report = json.loads(cli("check", "HEAD~", "HEAD", "--json").out)
        return sorted((each["rule"], each["file"], each["line"]) for each in report["findings"])

    return run


def test_removing_what_a_component_imports(findings):
    found = findings(USERS | {"src/money.ts": MONEY}, {"src/money.ts": MONEY.partition("\n")[2]})
    assert found == [
        *(("dangling-import", path, 2) for path in USERS),
        ("symbol-removed", "src/money.ts", 1),
    ]


def test_impact_lists_the_templates_that_call(changed):
    old, new = ({"src/money.ts": text} for text in (MONEY, MONEY.replace("n }", "-n }")))
    [impact] = [e["impact"] for e in changed(USERS | old, USERS | new, "--impact") if "impact" in e]
    assert [(use["file"], use["symbol"]) for use in impact["callers"]] == [
        (path, "(template)") for path in USERS
    ]


@pytest.mark.parametrize("module", ["./A.vue", "./A"])
def test_removing_a_component_that_is_imported(findings, module):
    old = USERS | {"src/app.ts": f"import A from '{module}'\n"}
    assert findings(old, {"src/A.vue": None}) == [("dangling-import", "src/app.ts", 1)]


@pytest.mark.parametrize(
    "rewritten",
    [
        "<script setup>\nconst count = 1\n</script><template>a</template>",
        "<script>\nexport default { render() {} }\n</script>",
        "<template>a</template>",
    ],
)
def test_rewriting_a_component_breaks_no_importer(findings, rewritten):
    old = {
        "src/index.ts": "export { default as A } from './A.vue'\nexport * from './B.svelte'\n",
        "src/A.vue": "<script>\nexport default { data() {} }\n</script><template>a</template>",
        "src/B.svelte": "<script>\nexport let size\nexport function focus() {}\n</script>",
    }
    assert findings(old, {"src/A.vue": rewritten, "src/B.svelte": "<p>b</p>"}) == []


def test_removing_a_named_export_of_a_component(findings):
    script = "<script module>\nexport function reset() {}\n</script>"
    old = {"src/index.js": "export { reset } from './A.svelte'\n", "src/A.svelte": script}
    assert ("dangling-import", "src/index.js", 1) in findings(old, {"src/A.svelte": "<p>a</p>"})
