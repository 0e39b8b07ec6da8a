"""Nothing that users can rely on may go. `surface.txt` has a line for each such thing."""

import inspect
import json
from pathlib import Path

import click
import msgspec

import pairofcleats
from pairofcleats.check.rules import RULES
from pairofcleats.cli.commands import root
from pairofcleats.config import Settings
from pairofcleats.service.app import create_app
from pairofcleats.service.settings import ServiceSettings
from tests.support import ROOT
from tests.support.ledger import recorded


def commands(command=root, name="command"):
    yield name
    for at, parameter in enumerate(p for p in command.params if isinstance(p, click.Argument)):
        yield f"{name} argument {at}" + " required" * parameter.required
    for option in (p for p in command.params if isinstance(p, click.Option)):
        for flag in option.opts + option.secondary_opts:
            yield f"{name} {flag}" + " VALUE" * (not option.is_flag)
            yield from (f"{name} {flag} {each}" for each in getattr(option.type, "choices", ()))
    if isinstance(command, click.Group):
        context = click.Context(command)
        for child in command.list_commands(context):
            yield from commands(command.get_command(context, child), f"{name} {child}")


def function(name, value):
    """A positional parameter has its place in its line, and one with a default has two lines."""
    yield f"python {name}"
    for at, parameter in enumerate(inspect.signature(value).parameters.values()):
        yield f"python {name}({parameter.name})"
        if parameter.kind != parameter.KEYWORD_ONLY:
            yield f"python {name}({parameter.name}) at {at}"
        if parameter.default is not parameter.empty:
            yield f"python {name}({parameter.name}) optional"


def python_names():
    for name in pairofcleats.__all__:
        value = getattr(pairofcleats, name)
        yield from function(name, value) if inspect.isfunction(value) else [f"python {name}"]
        if inspect.isclass(value):
            inherited = dir(Exception) if issubclass(value, Exception) else ()
            for member in set(dir(value)).difference(inherited):
                if not member.startswith("_"):
                    yield f"python {name}.{member}"
                    if inspect.isfunction(method := getattr(value, member)):
                        yield from function(f"{name}.{member}", method)
            yield from (f"json {name}.{f}" for f in getattr(value, "__struct_encode_fields__", ()))


def fields(label, schema):
    """Each property of a JSON Schema, by its path."""
    for name, child in schema.get("properties", {}).items():
        yield f"{label}.{name}"
        yield from fields(f"{label}.{name}", child)
    for name, child in schema.get("$defs", {}).items():
        yield from fields(f"{label} {name}", child)
    nested = [*schema.get("anyOf", ()), *schema.get("oneOf", ()), schema.get("items")]
    for child in filter(None, nested):
        yield from fields(label, child)


def routes():
    document = create_app().openapi()
    for path, methods in document["paths"].items():
        for method, route in methods.items():
            yield f"route {method.upper()} {path}"
            for parameter in route.get("parameters", ()):
                yield f"route {method.upper()} {path} {parameter['in']} {parameter['name']}"
    yield from fields("body", {"$defs": document["components"]["schemas"]})


def documents():
    for path in (ROOT / "schemas").glob("*.json"):
        yield from fields(f"schema {path.name.split('.')[0]}", json.loads(path.read_text()))
    for settings in (Settings, ServiceSettings):
        yield from fields("setting", msgspec.json.schema(settings))
    yield from (f"rule {rule}" for rule in RULES)


def test_nothing_released_is_gone(request):
    now = {*commands(), *python_names(), *routes(), *documents()}
    assert recorded(Path(__file__).with_name("surface.txt"), now, request) - now == set()
