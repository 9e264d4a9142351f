"""What the user can say about a file, and how the reader tells or asks what it chose."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from slscc_core.common.errors import InputError
from slscc_core.common.words import listed

NO_COLUMN = "none"  # as item_column: the file is one item
COUNT_ROWS = "rows"  # as quantity_column: each row is one unit

EVERY = "*"  # as a filter's value or a measure: all of them, added up
JOINT = "+"  # between several columns or values in one answer

Head = dict[int, dict[str, str]]  # a file's first cells, by row number and column letter

# The options with a fixed set of values, and each value's wording.
VALUES: dict[str, dict[str, str]] = {
    "kind": {
        "scenarios": "Scenario table",
        "history": "Sales history",
        "forecast": "Forecast",
        "costs": "Cost table",
    },
    "layout": {"down": "Periods run down", "across": "Periods run across"},
    "separator": {
        "comma": "Comma",
        "semicolon": "Semicolon",
        "tab": "Tab",
        "bar": "Vertical bar",
        "space": "Spaces",
        "none": "None: one column",
    },
    "decimal": {"point": "Point (1,234.5)", "comma": "Comma (1.234,5)"},
    "date_order": {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
    "frequency": {"day": "Days", "week": "Weeks", "month": "Months", "quarter": "Quarters", "year": "Years"},
    "missing": {"zero": "Count as zero", "unknown": "Count as unknown"},
    "returns": {"net": "Subtract from sales", "ignore": "Leave out"},
    "sign": {
        "keep": "Negative figures are returns",
        "issues": "Only negative figures are demand",
        "turn": "Turn every sign",
    },
    "probabilities": {"weights": "Scale them to add up to 100%", "equal": "Make all equally likely"},
    "holding_unit": {
        "period": "Amount per period",
        "day": "Amount per day",
        "week": "Amount per week",
        "month": "Amount per month",
        "year": "Amount per year",
        "share": "Share of the unit cost: 0.2 is 20%",
        "percent": "Per cent of the unit cost",
    },
    "lead_time_unit": {
        "period": "Periods of the plan",
        "day": "Days",
        "workday": "Working days",
        "week": "Weeks",
        "month": "Months",
    },
}
TABLE_OPTIONS = ("sheet", "encoding", "decimal", "holding_unit", "lead_time_unit")  # of an item table too
RESOURCE_OPTIONS = ("sheet", "encoding", "decimal", "date_order")  # and of a resource table


@dataclass(frozen=True)
class ReadOptions:
    """Corrections to the reader's choices. What is left unset is worked out from the file."""

    kind: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    header_row: int | None = None  # 0 for none
    layout: str | None = None
    period_column: tuple[str, ...] = ()
    item_column: str | None = None
    quantity_column: tuple[str, ...] = ()
    probability_column: str | None = None
    lower_column: str | None = None
    upper_column: str | None = None
    spread_column: str | None = None
    where: tuple[str, ...] = ()  # each "COLUMN=VALUE"
    frequency: str | None = None
    first_period: str | None = None
    last_period: str | None = None
    missing: str | None = None
    returns: str | None = None
    probabilities: str | None = None
    interval: float | None = None  # the probability between a forecast's bounds
    firm_periods: int | None = None
    prefer: str | None = None  # the kind to take when the file does not show its own, or "resources"
    holding_unit: str | None = None
    lead_time_unit: str | None = None
    measure: str | None = None  # of those whose headings repeat
    sign: str | None = None
    past_only: bool = False  # a forecast is of no use, so a sheet that holds one is passed over

    def __post_init__(self) -> None:
        for option, values in VALUES.items():
            if (value := getattr(self, option)) is not None and value not in values:
                raise InputError(f"{flag(option)}: found {value!r}. Use one of: {', '.join(values)}.")
        if self.interval is not None and not 0 < self.interval < 1:
            raise InputError(f"--interval: found {self.interval:g}. Write a share, such as 0.8 or 80%.")
        for option in ("header_row", "firm_periods"):
            if (getattr(self, option) or 0) < 0:
                raise InputError(f"{flag(option)}: found {getattr(self, option)}. Write 0 or more.")


def flag(option: str) -> str:
    """An option as the command line spells it, such as --header-row."""
    return "--" + option.replace("_", "-")


@dataclass(frozen=True)
class Choice:
    """The value an option took, and the values this file offers for it."""

    value: Any
    offered: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        """The value as it is shown to the user; empty if there is none."""
        if isinstance(self.value, tuple):
            return listed(self.value, 6)
        return "" if self.value is None else str(self.value)


@dataclass
class Log:
    """What one reading was told, chose and has to tell."""

    options: ReadOptions
    choices: dict[str, Choice] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    head: Head = field(default_factory=dict)
    other_names: dict[str, str] = field(default_factory=dict)  # by item, from a second column of names

    def chose(self, option: str, value: Any, offered: Any = ()) -> None:
        """Record the value an option took, and those on offer: by default its fixed values."""
        self.choices[option] = Choice(value, tuple(offered or VALUES.get(option, ())))

    def chosen(self, option: str) -> Any:
        """The value that an option took; None if it has not come up."""
        return self.choices[option].value if option in self.choices else None

    def note(self, text: str) -> None:
        """Add a note for the user, unless it is already there."""
        if text not in self.notes:
            self.notes.append(text)

    def copy(self) -> "Log":
        """A log with its own choices and notes, for trying a reading that may be dropped."""
        return Log(self.options, dict(self.choices), list(self.notes), self.head)


class ReadError(InputError):
    """A file that cannot be read as it is. `option` is the correction that may help."""

    def __init__(self, problem: str, option: str | None = None) -> None:
        super().__init__(problem)
        self.problem = problem
        self.option = option
        self.source = ""  # the file, and the sheet in it
        self.log = Log(ReadOptions())  # how far the reading had come

    @property
    def sentence(self) -> str:
        """The problem alone as a sentence, for a page, which shows the file's name and has no flags."""
        return self.problem[:1].upper() + self.problem[1:]

    def __str__(self) -> str:
        return f"{self.source}{': ' if self.source else ''}{self.problem}{self._flags()}"

    def _flags(self) -> str:
        return f" The flag is {flag(self.option)}." if self.option else ""


class NoTable(ReadError):
    """Nothing here looks like demand or costs, so another sheet may be the one."""


class Question(ReadError):
    """The file can be read in several ways. `choices` holds each value of `option` with its meaning."""

    option: str

    def __init__(self, problem: str, option: str = "", choices: dict[str, str] | None = None) -> None:
        super().__init__(problem, option)
        self.choices = dict(choices or {})

    def _flags(self) -> str:
        answers = [
            f"{flag(self.option)} {_quoted(value)}" + _explained(value, meaning)
            for value, meaning in list(self.choices.items())[:8]
        ]
        return f" Answer with {' or '.join(answers)}{' or another' if len(self.choices) > 8 else ''}."


def _explained(value: str, meaning: str) -> str:
    own = value.rpartition("=")[2]
    return "" if meaning in (value, own) else f" ({meaning.removeprefix(f'{own}: ')})"


def _quoted(value: str) -> str:
    return value if value.isalnum() else f'"{value}"'


@contextmanager
def reading_from(source: str, log: Log | None = None) -> Iterator[None]:
    """Make every input error inside name its file and carry the choices made so far."""
    try:
        yield
    except InputError as error:
        failure = error if isinstance(error, ReadError) else ReadError(str(error).removeprefix(f"{source}: "))
        if not failure.source:
            failure.source, failure.log = source, log or failure.log
        raise failure from None
