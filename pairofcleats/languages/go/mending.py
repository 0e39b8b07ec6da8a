"""Valid Go that the grammar rejects."""

from pairofcleats.languages.mending import CHARACTER, QUOTED, SLASH_COMMENT, as_name, hide, mending

_TYPE = (
    rb"\s*+(?:\*|(?:map)?\[[^][]*+\]|(?:<-)?chan(?:<-)? )*+"
    rb"(?:(?:struct|interface|func)\b|(?!\d)\w++(?:\.\w++)?(?:\[(?!\d)[^()\n]*\])?[\s,]*+\))"
)

attempts = mending(
    SLASH_COMMENT,
    rb"%b|%b|`[^`]*+`?" % (QUOTED, CHARACTER),
    # new("up")
    as_name(rb"\b(new)\((?!%b)" % _TYPE),
    # A function of one's own that is called `make`.
    as_name(rb'\b(make)\((?:["\d&]|[\w.]++(?:\(|(?<=\.\.\.)\)))'),
    # func (s Shelf) Map[T any]()
    hide(rb"^func \([^()\n]*+\) \w++(\[(?:[^][\n]|\[[^][\n]*+\])++\])\("),
)
