"""The one table of a case's settings. Flags, table columns, page fields and exports follow from it.

It imports no numerical library, so that `slscc --help` can list the flags at once.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any


class Form(Enum):
    """How a setting's value is written."""

    AMOUNT = auto()
    PER_PERIOD = auto()  # one amount, or one for each period
    FRACTION = auto()
    PERIODS = auto()  # a whole number of them
    CHOICE = auto()


class Group(Enum):
    """What a setting is about."""

    COST = auto()
    TARGET = auto()
    POLICY = auto()
    STOCK = auto()
    RULE = auto()


@dataclass(frozen=True)
class Key:
    """One setting of a case. A default of None means that the setting may be absent."""

    name: str
    label: str
    meaning: str
    group: Group
    form: Form = Form.AMOUNT
    default: Any = 0
    limits_lots: bool = False  # so the Wagner-Whitin recursion no longer solves firm demand
    signed: bool = False  # may be negative
    choices: dict[str, str] = field(default_factory=dict)  # each value's label


_TABLE = (
    Key("unit_cost", "Unit cost", "Paid for each unit made.", Group.COST, Form.PER_PERIOD),
    Key(
        "setup_cost",
        "Set-up cost",
        "Paid in each period in which anything is made.",
        Group.COST,
        Form.PER_PERIOD,
    ),
    Key(
        "holding_cost",
        "Holding cost",
        "Paid for each unit in stock at the end of a period.",
        Group.COST,
        Form.PER_PERIOD,
    ),
    Key(
        "service_level",
        "Service level",
        "The probability of getting through the whole horizon with no shortage.",
        Group.TARGET,
        Form.FRACTION,
        default=1,
    ),
    Key(
        "fill_rate",
        "Fill rate",
        "The share of the horizon's demand that is met from stock in its own period.",
        Group.TARGET,
        Form.FRACTION,
        default=None,
    ),
    Key(
        "shortage_cost",
        "Shortage cost",
        "Paid for each unit still owed at the end of a period.",
        Group.TARGET,
        Form.PER_PERIOD,
        default=None,
    ),
    Key(
        "policy",
        "Policy",
        "Whether all quantities are fixed now, or follow the stock by a reorder rule.",
        Group.POLICY,
        Form.CHOICE,
        default="fixed",
        choices={"fixed": "Fixed plan", "reorder": "Reorder rule"},
    ),
    Key(
        "initial_stock",
        "Initial stock",
        "On hand before the first period; if negative, the quantity owed, which is made up first.",
        Group.STOCK,
        signed=True,
    ),
    Key(
        "holding_basis",
        "Holding basis",
        "Which scenarios' holding cost the plan minimises. The expected cost always counts all.",
        Group.RULE,
        Form.CHOICE,
        default="covered",
        choices={"covered": "Covered scenarios", "all": "All scenarios"},
    ),
    Key(
        "receipts", "Open orders", "Orders already placed, which arrive anyway.", Group.RULE, Form.PER_PERIOD
    ),
    Key("lead_time", "Lead time", "Nothing new arrives in this many periods.", Group.RULE, Form.PERIODS),
    Key(
        "capacity",
        "Capacity",
        "The most that can arrive in one period.",
        Group.RULE,
        Form.PER_PERIOD,
        default=None,
        limits_lots=True,
    ),
    Key(
        "min_lot",
        "Minimum lot",
        "A lot is nothing, or at least this.",
        Group.RULE,
        default=None,
        limits_lots=True,
    ),
    Key(
        "lot_multiple",
        "Lot multiple",
        "A lot is a multiple of this.",
        Group.RULE,
        default=None,
        limits_lots=True,
    ),
)

SETTINGS = {key.name: key for key in _TABLE}
COSTS = tuple(key.name for key in _TABLE if key.group is Group.COST)
TARGETS = tuple(key.name for key in _TABLE if key.group is Group.TARGET)
RULES = tuple(key.name for key in _TABLE if key.group is Group.RULE)
LOT_RULES = tuple(key.name for key in _TABLE if key.limits_lots)
PER_PERIOD = tuple(key.name for key in _TABLE if key.form is Form.PER_PERIOD)
QUANTITIES = tuple(key.name for key in _TABLE if key.form in (Form.AMOUNT, Form.PER_PERIOD))
EVERYDAY = ("setup_cost", "holding_cost", "unit_cost", "initial_stock")  # the fields that every form shows
KEYS = ("name", "periods", "firm_demand", *SETTINGS, "frozen_lots", "scenarios")


def overridden(settings: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`settings` with `changes` on top. A case has one target, so a new one takes the place of the old."""
    if any(changes.get(key) is not None for key in TARGETS):
        settings = {key: value for key, value in settings.items() if key not in TARGETS}
    return {**settings, **changes}


def setting_name(name: str) -> str:
    """A setting as a sentence calls it, such as "set-up cost"."""
    return SETTINGS[name].label.lower()
