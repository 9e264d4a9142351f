"""The role of a column, from its heading."""

import re
from functools import lru_cache
from typing import NamedTuple

from slscc_core.model.keys import SETTINGS
from slscc_core.reading.values.folding import fold, pattern
from slscc_core.reading.values.heading_words import (
    ALL_TOGETHER,
    FILLER,
    KEY,
    NAME,
    PERIOD_WORDS,
    PRICE,
    PRODUCT_GROUP,
    ROLES,
    SETTING_WORDS,
)

SETTING_ROLES = tuple(SETTINGS)
TIMES = ("date", *PERIOD_WORDS)
LABELS = ("item", "scenario", "description", "party", "group", "place", "status")
DEMAND = ("quantity", "sales", "value")
_ABOUT_FORECAST = re.compile(r" (run|version|error|accuracy|bias|mape|growth|change)\b")
_CORRECTION = re.compile(r" (overrides?|adjustments?|adj|uplift)$")
_FILLER, _PRICE, _PRODUCT_GROUP = pattern(FILLER), pattern(PRICE), pattern(PRODUCT_GROUP)


class Role(NamedTuple):
    """What a heading says that its column holds."""

    name: str  # "" when the heading is not known
    exact: bool = False  # the heading says nothing else: "Product", but not "Product A"


def _setting_words() -> dict[str, str]:
    """A case key without words of its own goes by its name and its label."""
    plain = {name: f"^({fold(name)}|{fold(key.label)})$" for name, key in SETTINGS.items()}
    return SETTING_WORDS | {name: words for name, words in plain.items() if name not in SETTING_WORDS}


_PATTERNS = {role: pattern(words) for role, words in (_setting_words() | ROLES).items()}
_CODE = pattern(
    rf"{KEY}|\w+(code|nummer|nr)|(item|sku|part|product)(id|no|number)|skus?|ean|upc|gtin|material|артикул"
)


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
    if re.fullmatch(ALL_TOGETHER, words):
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
    found = next((name for name in matched if brief or name not in PERIOD_WORDS), "")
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


def is_price(text: str) -> bool:
    """Whether the text speaks of a price."""
    return bool(_PRICE.search(fold(text)))
