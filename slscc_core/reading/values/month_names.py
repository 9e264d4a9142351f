"""Month names in any language that Babel knows.

One word could be a month somewhere, so beyond the usual languages only a whole row or column counts.
"""

import pickle
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from babel.dates import get_month_names
from babel.localedata import locale_identifiers, resolve_locale_filename

from slscc_core.reading.cells.table import Table
from slscc_core.reading.values.roles import LABELS, role
from slscc_core.reading.values.stamps import RECENT_YEAR, split

_ROWS, _COLUMNS = 12, 8  # that are searched
_UNKNOWN = ("", "statistic")  # "avg" is August in Slovene
_NAMES = {*LABELS, "name"} - {"status"}
_YEAR = rf"(?<!\d){RECENT_YEAR}(?!\d)"
_NUMBERS = re.compile(rf"^(?:{_YEAR}|\d\d?(?=[ .]|[/-]\w\w))|(?<=[ ./'-])\d\d$|{_YEAR}")


def with_known_months(table: Table) -> Table:
    """The table with a row or column of month names in a less usual language put into English."""
    head, sample = table.with_rows(slice(_ROWS)), table.with_rows(slice(400))
    lines = [head.row(i)[:400] for i in range(len(head))]
    lines += [sample.column(j) for j in range(min(table.width, _COLUMNS))]
    lines = [list(filter(None, dict.fromkeys(line))) for line in lines]
    if any(map(_has_periods, lines)):
        return table
    dated = any(re.search(_YEAR, text) for line in lines[: len(head)] for text in line)
    columns = [line for line in lines[len(head) :] if line and role(line[0]).name not in _NAMES]
    for line in lines[: len(head)] + columns:
        words = {text: word for text in line if (word := _word(text))}
        unknown = {word for word in words.values() if role(word).name in _UNKNOWN}
        if (3 if dated else 6) <= len(unknown) <= 20 and (months := _language(unknown)):
            english = get_month_names("abbreviated", locale="en")
            found = {text: english[months[word]] for text, word in words.items() if word in months}
            return table.reworded({text: _with_numbers(text, name) for text, name in found.items()})
    return table


def _with_numbers(text: str, name: str) -> str:
    return " ".join([name, *_NUMBERS.findall(text)])


def _has_periods(line: list[str]) -> bool:
    """Whether the usual languages read these as dates, or as months with no unknown word among them."""
    parts = {text: split(text) for text in line[:60]}
    dates = [
        part for part in parts.values() if part and (len(part.numbers) > 1 or part.unit in ("week", "month"))
    ]
    dates = [part for part in dates if [len(number) for number in part.numbers] != [4]]  # "2025 m." is a year
    if len(dates) > max(1, len(parts) / 2):
        return True
    months = [n for n, part in enumerate(parts.values()) if part and part.month]
    if len(months) < 2:
        return False
    strange = [n for n, (text, part) in enumerate(parts.items()) if not part and role(text).name in _UNKNOWN]
    return len(strange) < 2 and not any(months[0] < n < months[-1] for n in strange)


def _word(text: str) -> str:
    word = _plain(_NUMBERS.sub("", text[:60]))
    return word if re.search(r"[^\W\d]", word) else ""


def _plain(text: str) -> str:
    folded = unicodedata.normalize("NFC", text).casefold().replace("\u0307", "").replace("ı", "i")
    return re.sub(r"[\s.,/'-]+", " ", folded).strip()


def _language(words: set[str]) -> dict[str, int] | None:
    """The month names that explain most of the words, if they explain more than the usual languages do."""
    best = max(_languages(words), key=lambda names: len(words & names.keys()), default={})
    known = Counter(best[word] for word in words & best.keys())
    usual = sum(
        bool((parts := split(word)) and parts.month == best.get(word)) for word in words & best.keys()
    )
    return best if len(known) >= _needed(words) and usual < known.total() else None


def _languages(words: set[str]) -> Iterator[dict[str, int]]:
    """The month names of the languages in whose data many of these words stand."""
    for name, text in _month_sections().items():
        if sum(word.replace(" ", "") in text for word in words) >= _needed(words):
            contexts = pickle.loads(_data(name)).get("months", {}).values()
            forms = [context.get(width) for context in contexts for width in ("wide", "abbreviated")]
            yield {_word(text): n for form in forms if isinstance(form, dict) for n, text in form.items()}


def _needed(words: set[str]) -> float:
    return max(3, 0.6 * min(len(words), 14))


@cache
def _month_sections() -> dict[str, str]:
    """Each language's stored months as raw text, to sieve by: loading every language would take seconds."""
    found = {}
    for name in sorted(locale_identifiers()):
        if (start := (data := _data(name)).find(b"\0months")) >= 0:
            end = data.find(b"\0days", start)
            text = data[start : end if end > start + 100 else start + 8000].decode(errors="ignore")
            found[name] = _plain(text).replace(" ", "")
    return found


def _data(locale: str) -> bytes:
    return Path(resolve_locale_filename(locale)).read_bytes()
