"""The parameters of C and C++."""

from collections.abc import Iterator

from tree_sitter import Node

from pairofcleats.declarations import Parameter
from pairofcleats.languages.c.definitions import declared
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.nodes import child, field, kind


class CDeclarations(Declarations):
    names = "type_identifier qualified_identifier primitive_type sized_type_specifier"
    generics = "template_type"
    holders = "template_argument_list type_descriptor"
    type_fields = ()

    def parameters(self, node: Node) -> Iterator[Parameter]:
        for each in node.children:
            if each.type in ("...", "variadic_parameter"):
                yield Parameter("", "variadic", True)
            elif each.type == "identifier":
                yield self.parameter(each)
            elif each.type.endswith("parameter_declaration") and self.notes.source(each) != "void":
                name, equals = declared(field(each, "declarator"))[0], child(each, "=")
                name = name if kind(name) == "identifier" else None
                # The type surrounds the name.
                written = self.compact(each, name, end=equals.start_byte if equals else None)
                form = "variadic" * each.type.startswith("variadic")
                default = field(each, "default_value")
                yield self.parameter(name, None, default, form, written=written.removesuffix("..."))
