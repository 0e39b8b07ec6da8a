"""SQL, by statement. No grammar takes every dialect, so it is only cut into tokens."""

from pairofcleats.languages.protocol import Language
from pairofcleats.languages.sql.objects import divide

LANGUAGES = {"sql": Language(divide=divide)}
