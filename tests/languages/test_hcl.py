from tests.languages.links import outline_of
from tests.languages.table import language_tests

SOURCE = """
    terraform {
      required_version = ">= 1.5"
    }

    locals {
      zones = ["a", "b"]
      label = " shop ${var.stage} till"
    }

    # Holds the receipts.
    resource "store_bucket" "receipts" {
      size = (1 + 2) * 3
      tags = { team = "till", (local.key) = 1 }
      note = <<-TEXT
        first
          second
      TEXT

      lifecycle {
        prevent_destroy = true
      }
      dynamic "rule" {
        for_each = [for zone in local.zones : upper(zone)]
      }
    }
"""

BUCKET = "resource.store_bucket.receipts"
BODY, FORMAT = [f"modified {BUCKET}: body"], [f"modified {BUCKET}: format"]

SYMBOLS = [
    "Block terraform",
    "Block locals",
    "Key locals.zones",
    "Key locals.label",
    f"Block {BUCKET}",
    f"Block {BUCKET}.dynamic.rule",
]

EDITS = {
    "a setting": ("true", "false", BODY),
    "a local": ('"b"', '"c"', ["modified locals.zones: body"]),
    "a new local": ("  zones =", "  key = 1\n  zones =", ["added locals.key"]),
    "a nested block": ("upper", "lower", [f"modified {BUCKET}.dynamic.rule: body"]),
    "a comment": ("Holds", "Keeps", [f"modified {BUCKET}: doc"]),
    "alignment": ("size =", "size   =", FORMAT),
    "a wrapped list": ('"b"]', '\n  "b",\n]', ["modified locals.zones: format"]),
    "an object on two lines": ('"till", (', '"till"\n(', FORMAT),
    "brackets that group": ("(1 + 2)", "1 + 2", BODY),
    "brackets that compute a key": ("(local.key)", "local.key", BODY),
    "a space that starts a string": ('" shop', '"shop', ["modified locals.label: body"]),
    "a space after an interpolation": ("} till", "}till", ["modified locals.label: body"]),
    "indentation in a heredoc": ("  second", "second", BODY),
    "indentation of a heredoc's first line": ("  first", "first", BODY),
    "two settings on a line": ("3\n  tags", "3 tags", BODY),
    "a value on the next line": ("size =", "size =\n", BODY),
}

TestHcl = language_tests("main.tf", SOURCE, SYMBOLS, EDITS)


def test_a_file_of_variables_has_keys():
    outline = outline_of("live.tfvars", 'stage = "live"\nsizes = { small = 1 }\n')
    assert [chunk.name for chunk in outline.chunks[1:]] == ["stage", "sizes"]
