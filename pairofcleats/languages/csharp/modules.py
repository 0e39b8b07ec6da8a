"""C#'s namespaces and types."""

from pairofcleats.languages.modules import OneNamespace
from pairofcleats.languages.typerules import TypeRules, words


class CSharpModules(OneNamespace):
    type_rules = TypeRules(
        super_names=words("base"),
        anything=words("dynamic"),
        nothing=words("null"),
        wrappers=words("? Task ValueTask Nullable"),
        maps=words("Dictionary IDictionary IReadOnlyDictionary ConcurrentDictionary"),
        builtins=words("string int double bool char null"),
        gives_element=words("First FirstOrDefault Single Last Dequeue Peek Pop"),
        gives_same=words("Where ToList ToArray OrderBy"),
        gives={"ToString": "string"},
        has_overloads=True,
        top="object",
        conversions={
            "int": "long float double decimal",
            "long": "float double decimal",
            "char": "int long",
            "double": "",
            "bool": "",
            "string": "IEnumerable IComparable",
        },
    )
