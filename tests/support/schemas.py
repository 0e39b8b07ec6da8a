import json
from functools import cache

from jsonschema import Draft202012Validator

from tests.support import ROOT


@cache
def _validator(name):
    # Published schemas admit fields that later releases add. Today's output must have no others.
    def close(node):
        return {"additionalProperties": False} | node if "properties" in node else node

    schema = json.loads((ROOT / f"schemas/{name}.schema.json").read_text(), object_hook=close)
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


def validate(name, value):
    _validator(name).validate(value)


def validate_registry(cache):
    """Holds every file of a registry to its schema. Returns the listed ids."""
    manifest = json.loads((cache / "diffs/manifest.json").read_bytes())
    validate("diffs_manifest", manifest)
    for diff_id in manifest["diffs"]:
        folder = cache / "diffs" / diff_id
        validate("diff_inputs", json.loads((folder / "inputs.json").read_bytes()))
        validate("diff_summary", json.loads((folder / "summary.json").read_bytes()))
        for line in (folder / "events.jsonl").read_bytes().splitlines():
            validate("diff_event", json.loads(line))
    return list(manifest["diffs"])
