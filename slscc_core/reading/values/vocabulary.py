"""The role of a column, from its heading."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from slscc_core.model.keys import SETTINGS
from slscc_core.reading.values.lexicon import (
    BOOKED,
    FILLER,
    ISSUES,
    KEY,
    MOVEMENTS,
    NAME,
    ORDERS,
    PLANNED,
    PRICE,
    PRODUCT_GROUP,
    RECEIPTS,
    RETURNS,
    ROLES,
    SCENARIO_NAMES,
    SCHEDULED,
    SETTING_WORDS,
    TYPES,
    UNIT_WORDS,
)

SETTING_ROLES = tuple(SETTINGS)
TIMES = ("date", *UNIT_WORDS)
DEMAND = ("quantity", "sales", "value")
_STROKED = str.maketrans("ıłŁđĐ", "ilLdD")
_ABOUT_FORECAST = re.compile(r" (run|version|error|accuracy|bias|mape|growth|change)\b")
_CORRECTION = re.compile(r" (overrides?|adjustments?|adj|uplift)$")
_ALL = re.compile(r"all (products|items|skus|parts|stores|regions|customers)")


class Role(NamedTuple):
    """What a heading says that its column holds."""

    name: str  # "" when the heading is not known
    exact: bool = False  # the heading says nothing else: "Product", but not "Product A"


def _unaccented(text: str) -> str:
    return re.sub(r"[\u0300-\u036f\u3099\u309a]", "", unicodedata.normalize("NFKD", text)).translate(_STROKED)


def pattern(words: str) -> re.Pattern[str]:
    """A regular expression for any of the whole `words`, where a leading * stands for any prefix."""
    return re.compile(r"\b(?:" + re.sub(r"(?<![^|(])\*", r"\\w*", _unaccented(words)) + r")\b")


def fold(text: str) -> str:
    """The text as lower-case words without accents, so "OrderQty_2" and "order qty 2" fold alike."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _unaccented(text[:200]))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text.casefold()))


def _setting_words() -> dict[str, str]:
    """Only the keys that a case has. One that the lexicon lacks goes by its name and its label."""
    plain = {name: f"^({fold(name)}|{fold(key.label)})$" for name, key in SETTINGS.items()}
    return {name: words for name, words in SETTING_WORDS.items() if name in plain} | {
        name: words for name, words in plain.items() if name not in SETTING_WORDS
    }


_PATTERNS = {role: pattern(words) for role, words in (_setting_words() | ROLES).items()}
_SCENARIO_NAME, _FILLER = pattern(SCENARIO_NAMES), pattern(FILLER)
_BOOKED, _ORDERS, _PRICE = pattern(BOOKED), pattern(ORDERS), pattern(PRICE)
_TYPES, _PLANNED = pattern(TYPES), pattern(PLANNED)
_ISSUES, _RECEIPTS, _RETURNS = pattern(ISSUES), pattern(RECEIPTS), pattern(RETURNS)
_CODE = pattern(
    rf"{KEY}|\w+(code|nummer|nr)|(item|sku|part|product)(id|no|number)|skus?|ean|upc|gtin|material|артикул"
)
_PRODUCT_GROUP, _MOVEMENTS, _SCHEDULED = pattern(PRODUCT_GROUP), pattern(MOVEMENTS), pattern(SCHEDULED)


def role(heading: str) -> Role:
    """What a heading says that its column holds, going by the words in it."""
    return _role(re.sub(r"\d+", "0", heading))  # numbered headings share one look-up


@lru_cache(maxsize=4096)
def _role(heading: str) -> Role:
    words = fold(re.sub(r"(?<=.)[(\[].*?[)\]]", "", heading))
    if re.fullmatch(f"{NAME}|id|code|key|codigo|codice|variable|row labels", words):
        return Role("name", True)
    if words in ("stock code", "unique id"):
        return Role("item", True)
    if _ALL.fullmatch(words):
        return Role("total", True)
    core = " ".join(_FILLER.sub("", words).split())
    if re.fullmatch(rf"(forecast|prognose) ?({NAME}|id|code|no|nr|version|run)", words):
        return Role("version", True)
    if words == "sales id":
        return Role("code", True)
    if found := _first_role(core):
        return Role(
            found,
            bool(_PATTERNS[found].fullmatch(core))
            or (core != words and core.count(" ") < 2 and "0" not in core),
        )
    if re.search(rf"\b({NAME})$", words):  # "Coffee name"
        return Role("name", True)
    return Role("code", True) if re.search(rf"\b({KEY})$", words) else Role("")


def _first_role(core: str) -> str:
    brief = core.count(" ") < 2  # "Sales in the last period" is no period
    matched = (name for name, known in _PATTERNS.items() if known.search(core))
    found = next((name for name in matched if brief or name not in UNIT_WORDS), "")
    if found == "quantity" and _PATTERNS["forecast"].search(core):  # "Forecast units"
        return "forecast"
    if found == "forecast" and _ABOUT_FORECAST.search(core):
        return "statistic"
    if found in ("forecast", "sales") and _CORRECTION.search(core):
        return "statistic"
    if found in ("code", "item", "status") and _PRODUCT_GROUP.fullmatch(core):
        return "group"
    if found == "code" and re.fullmatch(r"line item( \w+)?", core):
        return "item"
    if (
        found == "group"
        and _PATTERNS["group"].match(core)
        and _PATTERNS["item"].search(core)
        and not _CODE.search(core)
    ):
        return found  # "Famille article" is no item
    if found in ("code", "party", "group", "place", "item"):  # "Store sales" are sales
        last = re.sub(r"ref(erence)?$", "", core.rsplit(" ", 1)[-1])
        return next(
            (name for name in ("forecast", "sales", "item") if _PATTERNS[name].fullmatch(last)), found
        )
    return found


def is_total(text: str) -> bool:
    """Whether the text only says "Total" or the like, without a number."""
    return role(text) == ("total", True) and not re.search(r"\d", text)


def mentions(name: str, text: str) -> bool:
    """Whether a word of the role `name` is in the text, whatever else it says."""
    return bool(_PATTERNS[name].search(fold(text)))


def is_code(text: str) -> bool:
    """Whether a heading speaks of a code or a number, and not of a name."""
    return bool(_CODE.search(fold(text)))


def is_product_group(text: str) -> bool:
    """Whether a heading names a line, family or type of products."""
    return bool(_PRODUCT_GROUP.fullmatch(fold(text)))


def names_movements(text: str) -> bool:
    """Whether a heading says that its column has the types of stock movements."""
    return bool(_MOVEMENTS.fullmatch(fold(text)))


def names_types(text: str) -> bool:
    """Whether a heading speaks of the type, kind or reason of a row, and not of an item or an order."""
    return bool(_TYPES.search(fold(text))) and not mentions("item", text) and "order" not in fold(text)


def is_scheduled(text: str) -> bool:
    """Whether the text names a row that only a master schedule has, such as "Available to promise"."""
    return bool(_SCHEDULED.search(fold(text)))


def goes_in(text: str) -> bool:
    """Whether the text names a movement into stock."""
    return bool(_RECEIPTS.fullmatch(fold(text)))


def goes_out(text: str) -> bool:
    """Whether the text names a movement out of stock."""
    return bool(_ISSUES.fullmatch(fold(text)))


def is_return(text: str) -> bool:
    """Whether the text speaks of goods or money that came back."""
    return bool(_RETURNS.search(fold(text)))


def is_price(text: str) -> bool:
    """Whether the text speaks of a price."""
    return bool(_PRICE.search(fold(text)))


def is_planned(text: str) -> bool:
    """Whether the text only says "Plan" or "Budget", which beside actual sales means a forecast."""
    return bool(_PLANNED.fullmatch(fold(text)))


def looks_ahead(text: str) -> bool:
    """Whether the text only says "Forecast" or "Plan"."""
    return role(text) == ("forecast", True) or is_planned(text)


def looks_back(text: str) -> bool:
    """Whether the text only says "Actual", "Sales" or "History"."""
    return role(text) == ("sales", True) or bool(re.fullmatch(r"histor.*|real|reel|act|факт", fold(text)))


def is_booked(text: str) -> bool:
    """Whether the text names orders that are booked and not yet delivered."""
    return bool(_BOOKED.search(fold(text)))


def may_be_booked(text: str) -> bool:
    """Whether the text names orders, be they booked or past."""
    return is_booked(text) or bool(_ORDERS.search(fold(text)))


def is_scenario_name(text: str) -> bool:
    """Whether the text reads like a scenario's name, such as Low or High."""
    return bool(_SCENARIO_NAME.search(fold(text)))


def name_scenarios(names: list[str]) -> bool:
    """Whether these read like Low, Base, High or s1, s2, s3."""
    some = names[:50]
    has_base = any(fold(name) in ("base", "basis", "baseline", "base case", "most likely") for name in some)
    return has_base or sum(map(is_scenario_name, some)) >= max(2, len(some) / 2)
