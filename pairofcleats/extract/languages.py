"""The languages. A new one needs a row here, a file in `queries/`, and a table of test cases."""

import re
from collections.abc import Callable

from msgspec import Struct

from pairofcleats import jsontext
from pairofcleats.extract import visibility


class Language(Struct, frozen=True):
    """`grammar` is `package` or `package:function`. `queries` name files in `queries/`."""

    name: str
    extensions: str
    grammar: str
    queries: str
    is_public: Callable[[visibility.Declared], bool] = visibility.always
    modifiers: str = ""
    # Punctuation that never carries meaning, given the nesting that the query marks.
    ignored: bytes = b""
    comments_document: bool = True
    joins_strings: bool = False
    either_quote: bool = False
    has_macros: bool = False
    max_depth: int | None = None
    # Masks valid syntax that the grammar lacks, for a second try after a parse error.
    mend: Callable[[bytes], bytes] | None = None


_ACCESS = "public protected private static abstract "
_SCRIPT = _ACCESS + "export default async declare readonly override get set accessor"
_C = "static extern inline virtual explicit constexpr friend"
# Variance, as in `<in T, out U>`, and `export type *`.
_NEWER_TYPESCRIPT = (
    rb"(?m)(?:^|(?<=[<,/]))[ \t]*(?:in out|in|out)(?= [\w$]+\s*(?:[=,>]|extends\b))"
    rb"|(?<=export )type(?= \*)"
)


def _mend_typescript(text: bytes) -> bytes:
    # With no semicolon before it, a member named `in` is taken for the operator.
    text = re.sub(rb"(?m)^([ \t]+)in(?=\??:)", rb"\1_n", text)
    return re.sub(_NEWER_TYPESCRIPT, lambda found: b" " * len(found[0]), text)


def _mend_kotlin(text: bytes) -> bytes:
    # The grammar wants a class's last member ended, and its constructor on its first line.
    text = re.sub(rb"(?m)^(.*\b(?:class|interface|object)\b.*\S) \}$", rb"\1;}", text)
    return re.sub(rb"(?<=[\w>)])\n(?= *(?:[a-z]+ )*constructor\((?:\n| *va[lr] ))", b" ", text)


def _mend_swift(text: bytes) -> bytes:
    """The grammar lacks the empty tuple as an argument."""
    return re.sub(rb"(?:(?<=\w\()|(?<=: ))\(\)(?=[,)])", b"__", text)


def _mend_json(text: bytes) -> bytes:
    """Only trailing commas go, since the grammar knows comments."""
    plain = jsontext.without_extensions(text)
    return re.sub(rb",", lambda comma: plain[comma.start() : comma.end()], text)


def _script(name: str, extensions: str, grammar: str, queries: str) -> Language:
    return Language(
        name,
        extensions,
        grammar,
        queries,
        visibility.exported,
        _SCRIPT,
        b";",
        either_quote=True,
        mend=None if name == "javascript" else _mend_typescript,
    )


def _c_family(
    name: str, extensions: str, grammar: str, rule: Callable[[visibility.Declared], bool]
) -> Language:
    queries = f"c_family {grammar}"
    return Language(name, extensions, grammar, queries, rule, _C, b"\\", has_macros=True)


def _data(name: str, extensions: str) -> Language:
    mend = _mend_json if name == "json" else None
    return Language(
        name, extensions, name, name, visibility.never, either_quote=True, max_depth=2, mend=mend
    )


LANGUAGES = {
    language.name: language
    for language in (
        Language(
            "python",
            ".py .pyi .pyw",
            "python",
            "python",
            visibility.python,
            "async",
            b";\\",
            comments_document=False,
            joins_strings=True,
            either_quote=True,
        ),
        _script("javascript", ".js .jsx .mjs .cjs", "javascript", "script javascript jsx"),
        _script(
            "typescript", ".ts .mts .cts", "typescript:language_typescript", "script typescript"
        ),
        _script("tsx", ".tsx", "typescript:language_tsx", "script typescript jsx"),
        Language("go", ".go", "go", "go", visibility.capitalised, "", b";"),
        Language("rust", ".rs", "rust", "rust", visibility.rust, "pub async unsafe extern default"),
        Language(
            "java",
            ".java",
            "java",
            "java",
            visibility.java,
            _ACCESS + "final default synchronized native strictfp sealed transient volatile",
        ),
        _c_family("c", ".c", "c", visibility.linked),
        _c_family("cpp", ".cc .cpp .cxx", "cpp", visibility.linked),
        _c_family("header", ".h .hh .hpp .hxx", "cpp", visibility.unless_hidden),
        Language(
            "csharp",
            ".cs",
            "c_sharp",
            "csharp",
            visibility.declared_public,
            _ACCESS + "internal async virtual override sealed partial readonly unsafe extern new",
        ),
        Language(
            "ruby",
            ".rb .rake .gemspec",
            "ruby",
            "ruby",
            visibility.unless_hidden,
            "public private protected",
            b";\\",
            either_quote=True,
        ),
        Language(
            "php",
            ".php",
            "php:language_php",
            "php",
            visibility.unless_hidden,
            _ACCESS + "final readonly",
            either_quote=True,
        ),
        Language(
            "kotlin",
            ".kt .kts",
            "kotlin",
            "kotlin",
            visibility.unless_hidden,
            _ACCESS + "internal open override final suspend inline data sealed lateinit const",
            b";",
            mend=_mend_kotlin,
        ),
        Language(
            "swift",
            ".swift",
            "swift",
            "swift",
            visibility.declared_public,
            _ACCESS + "internal fileprivate open override final mutating convenience required lazy",
            b";",
            mend=_mend_swift,
        ),
        Language("bash", ".sh .bash", "bash", "bash", visibility.unless_underscored, "", b"\\"),
        _data("json", ".json .jsonc"),
        _data("yaml", ".yaml .yml"),
        _data("toml", ".toml"),
    )
}

DATA = ("json", "yaml", "toml")
PROSE = {".md": "markdown", ".markdown": "markdown", ".rst": "rst"}
TEXT = "text"
UNKNOWN = "unknown"
GENERATED = "generated"
TOO_LARGE = "too-large"

# A package manifest's language, and after the colon its ecosystem.
MANIFESTS = {
    "package.json": "json:npm",
    "pyproject.toml": "toml:python",
    "Cargo.toml": "toml:cargo",
    "go.mod": "text:go",
    "pom.xml": "text:maven",
}

_BY_EXTENSION = PROSE | {
    extension: language.name
    for language in LANGUAGES.values()
    for extension in language.extensions.split()
}
_GENERATED_ENDINGS = (".min.js", ".min.mjs", ".min.css", ".js.map", ".css.map")
_INTERPRETERS = {b"python": "python", b"node": "javascript", b"ruby": "ruby", b"sh": "bash"}


def extension_of(path: str) -> str:
    stem, dot, ending = path.rpartition("/")[2].rpartition(".")
    return (dot + ending).lower() if stem else ""


def language_of(path: str) -> str:
    """All that extraction takes from a path. With no extension, the first line decides."""
    if path.endswith(_GENERATED_ENDINGS):
        return GENERATED
    if manifest := MANIFESTS.get(path.rpartition("/")[2]):
        return manifest
    extension = extension_of(path)
    return _BY_EXTENSION.get(extension, TEXT) if extension else UNKNOWN


def language_of_script(text: bytes) -> str:
    match = re.match(rb"#![^\n]{0,100}?\b(?:ba|da)?(python|node|ruby|sh)[\d.]*\s", text)
    return _INTERPRETERS[match[1]] if match else TEXT


def is_code(language: str) -> bool:
    return language in LANGUAGES and language not in DATA


def mode_of(path: str) -> str:
    return "prose" if extension_of(path) in PROSE else "code"
