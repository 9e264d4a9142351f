"""The cells of one cost or rule, read by the form of its key."""

from dataclasses import dataclass, replace

import numpy as np

from slscc_core.common.arrays import Floats, Mask
from slscc_core.common.words import counted, listed
from slscc_core.model.keys import Form, Key, setting_name
from slscc_core.reading.cells.table import UNCALCULATED, Table, first_true, matching
from slscc_core.reading.meaning.conversion import SHARE_OF, UNIT_OPTIONS, is_rate, unit_question
from slscc_core.reading.options import Log, ReadError
from slscc_core.reading.values import units
from slscc_core.reading.values.folding import fold
from slscc_core.reading.values.numbers import Numbers
from slscc_core.reading.values.units import Unit

_NOT_AVAILABLE = "#N/A"  # a look-up that found nothing, which is no fault
_YEARLY_SHARES = (0.03, 0.8)  # of its cost, that keeping a unit for a year may take


@dataclass(frozen=True, eq=False)
class SettingCells:
    """A key's values in some cells: NaN where there is none, -inf for a fault, and a choice as its place."""

    key: Key
    cells: Table
    values: Floats
    unit: Unit | None = None  # for a key that counts in periods

    @property
    def wrong(self) -> Mask:
        """Which cells are faulty."""
        return np.isinf(self.values)

    def value(self, figure: float) -> float | str:
        """One figure as a case takes it."""
        if self.key.form is Form.CHOICE:
            return list(self.key.choices)[int(figure)]
        return int(figure) if self.key.form is Form.PERIODS and figure % 1 == 0 else float(figure)

    def text(self, i: int, j: int) -> str:
        """What a cell shows."""
        return self.cells.error(i, j) or self.cells.row(i)[j]

    def fault(self, i: int, j: int) -> ReadError:
        """What is wrong with a cell, and the cure."""
        name, text = setting_name(self.key.name), self.text(i, j)
        if text == UNCALCULATED:
            problem = f"the formula for the {name} was never calculated. Open the workbook and save it again."
        elif self.cells.error(i, j):
            problem = f"{text} is an error, not a {name}. Correct its formula, or clear the cell."
        elif text.endswith("%") and self.key.form is not Form.FRACTION:
            problem = f"{{}} is a percentage, which is not a valid {name} here. Write the amount itself."
        else:
            problem = f"{{}} is not a valid {name}. Write {_cure(self.key)}."
        return self.cells.fault(i, j, problem)

    def checked(self) -> "SettingCells":
        """These cells, of which none may be faulty."""
        if self.wrong.any():
            raise self.fault(*first_true(self.wrong))
        return self


def _cure(key: Key) -> str:
    return {
        Form.CHOICE: " or ".join(map(repr, key.choices)),
        Form.FRACTION: "a share such as 0.95 or 95%",
        Form.PERIODS: "a whole number of periods",
    }.get(key.form, "a number" if key.signed else "a number, 0 or more")


def setting_cells(key: Key, cells: Table, numbers: Numbers, log: Log, priced: bool) -> SettingCells:
    """Read the cells of a key. `priced` says whether the table also has what a share would be of."""
    found = SettingCells(key, cells, np.zeros(0))
    if key.form is Form.CHOICE:
        values = _choices(key, cells, numbers)
    else:
        values = numbers.read(cells, shares=key.form is Form.FRACTION or key.name in SHARE_OF, lenient=True)
    unit = _stated_unit(key, cells, log)
    if unit and key.form is Form.PERIODS:
        values, unit = _durations(cells, values, unit)
    if unit and key.name in SHARE_OF:
        values, unit = _shares(replace(found, values=values, unit=unit), log, priced)
    wrong = (values < 0) & (not key.signed)
    if key.form is Form.FRACTION:
        values = np.where((values > 1) & ~_with_percent_sign(cells), values / 100, values)
        wrong = (values <= 0) | (values > 1)
    if unit and key.form is Form.PERIODS and unit.time in (None, units.PERIOD):
        wrong |= np.floor(values) < values
    if unit and key.name in UNIT_OPTIONS:
        log.chose(UNIT_OPTIONS[key.name], "share" if unit.share else unit.time or units.PERIOD)
    broken = cells.broken()
    for i, j in np.argwhere(broken):
        wrong[i, j] = cells.error(i, j) != _NOT_AVAILABLE
    found = replace(found, values=np.where(wrong, -np.inf, values), unit=unit)
    if (absent := np.isnan(found.values) & (broken | (cells.codes > 0))).any():
        first = first_true(absent)
        log.note(
            f"The {setting_name(key.name)} takes its default in {counted(int(absent.sum()), 'cell')} "
            f"without a figure, such as {found.text(*first)!r} at {cells.place(*first)}."
        )
    return found


def _with_percent_sign(cells: Table) -> Mask:
    return matching(cells.texts.take(cells.codes.ravel()), "%$").reshape(cells.codes.shape)


def _choices(key: Key, cells: Table, numbers: Numbers) -> Floats:
    places = {fold(word): n for n, pair in enumerate(key.choices.items()) for word in pair}
    chosen = np.array([[places.get(fold(text), -1.0) for text in cells.row(i)] for i in range(len(cells))])
    return np.where((chosen < 0) & np.isnan(numbers.read(cells, lenient=True)), np.nan, chosen)


def _stated_unit(key: Key, cells: Table, log: Log) -> Unit | None:
    if key.form is not Form.PERIODS and not is_rate(key):
        return None
    told = getattr(log.options, UNIT_OPTIONS.get(key.name, ""), None)
    named = units.time_units(cells.label)
    if is_rate(key) and (clock := [unit for unit in named if unit in units.CLOCK]):
        log.note(
            f"{cells.label!r} speaks of {listed([f'{unit}s' for unit in clock])}, which are not converted."
        )
        named = named[len(clock) :]
    return Unit(cells.label, told if told in (*units.PER_YEAR, units.PERIOD) else next(iter(named), None))


def _durations(cells: Table, values: Floats, unit: Unit) -> tuple[Floats, Unit]:
    """Cells such as "14 days" bring their own unit."""
    own = {
        (i, j): found for i, j in np.argwhere(np.isinf(values)) if (found := units.duration(cells.row(i)[j]))
    }
    named = {name for _, name in own.values()}
    if named == {units.PERIOD} and unit.time in (None, units.PERIOD):
        unit = unit._replace(time=units.PERIOD)
    elif not (named := named - {units.PERIOD}) or unit.time == units.PERIOD:
        return values, unit
    common = unit.time or (named.pop() if len(named) == 1 else "day")
    # A bare figure among others with a unit could count in anything.
    values = values.copy() if unit.time else np.where(values > 0, -np.inf, values)
    for place, (amount, name) in own.items():
        if name == common:
            values[place] = amount
        else:
            values[place] = -np.inf if name == units.PERIOD else amount * units.length(name, common)
    return values, unit._replace(time=common)


def _shares(found: SettingCells, log: Log, priced: bool) -> tuple[Floats, Unit]:
    """Tell an amount of money from a share of the unit cost, and make a share a fraction."""
    cells, values, unit = found.cells, found.values, found.unit or Unit("")
    told = getattr(log.options, UNIT_OPTIONS[found.key.name])
    marked = _with_percent_sign(cells) | cells.percentages()
    bare = values[(values > 0) & ~marked]
    if told in ("share", "percent"):
        scale = 1 if told == "share" else 0.01
    elif told or not (units.says_share(unit.heading) or (marked.any() and not len(bare))):
        return np.where(marked & (values > 0), -np.inf, values), unit
    elif not len(bare):
        scale = 1
    else:
        yearly = np.median(bare) * units.PER_YEAR.get(unit.time or "year", 1)
        fraction = _YEARLY_SHARES[0] <= yearly <= _YEARLY_SHARES[1]
        if not units.says_percent(unit.heading) and not (fraction and priced):
            raise unit_question(found.key, unit, float(bare[0]), ("share", "percent", "year", units.PERIOD))
        scale = 1 if fraction else 0.01
    return np.where(marked, values, values * scale), Unit(unit.heading, unit.time or "year", share=True)
