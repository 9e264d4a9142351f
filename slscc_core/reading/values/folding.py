"""Text folded to plain words, and word lists as patterns that match it."""

import re
import unicodedata

_STROKED = str.maketrans("ıłŁđĐ", "ilLdD")


def fold(text: str) -> str:
    """The text as lower-case words without accents, so "OrderQty_2" and "order qty 2" fold alike."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _unaccented(text[:200]))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text.casefold()))


def pattern(words: str) -> re.Pattern[str]:
    """A regular expression that finds any of the whole `words` in folded text.

    They are written in small letters with single spaces. A leading * stands for any prefix, for the
    compounds of German and Dutch.
    """
    return re.compile(r"\b(?:" + re.sub(r"(?<![^|(])\*", r"\\w*", _unaccented(words)) + r")\b")


def _unaccented(text: str) -> str:
    return re.sub(r"[\u0300-\u036f\u3099\u309a]", "", unicodedata.normalize("NFKD", text)).translate(_STROKED)
