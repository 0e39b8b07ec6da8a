"""Valid PHP that the grammar rejects."""

from pairofcleats.languages.mending import SLASH_COMMENT, as_name, hide, mending

attempts = mending(
    rb"%b|#(?!\[).*" % SLASH_COMMENT,
    rb""""(?:\\(?s:.)|[^"\\])*+"?|'(?:\\(?s:.)|[^'\\])*+'?"""
    rb"""|<<<[ ]*+["']?(?P<end>\w++)(?s:.*?)(?:^[ \t]*+(?P=end)\b|\Z)""",
    # clone($shelf, ["size" => 2])
    as_name(rb"\b(clone)\s*+\((?:[^(),]|\([^()]*+\))*+,"),
    hide(rb"[;{}]\s*+(\(void\))"),
    # A promoted property.
    hide(rb"[(,]\s*+(?:(?:public|protected|private|readonly)\s++)*+(final)\s"),
)
