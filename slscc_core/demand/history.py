"""Choose a method for a sales history and fit it."""

from dataclasses import replace

import numpy as np

from slscc_core import checks
from slscc_core.arrays import Floats
from slscc_core.demand.model import DemandModel, decimals_for
from slscc_core.demand.structural import CORRELATIONS, Setting, Structure
from slscc_core.errors import InputError
from slscc_core.series import Frequency, Series
from slscc_core.words import counted, listed, percent, quantity

SEASONS: dict[Frequency | None, tuple[float, ...]] = {
    "day": (7, 365.25),
    "week": (365.25 / 7,),
    "month": (12,),
    "quarter": (4,),
    "year": (),
    None: (4, 7, 12, 52),
}
MEMORY: dict[Frequency | None, int] = {"day": 1096, "week": 261, "month": 120, None: 261}
FEWEST = 6  # periods from which a spread is estimated rather than assumed
THIN = 12
ASSUMED_VARIABILITY = 0.3
INTERMITTENT = 0.2  # share of periods without demand
WIDEST_LOG = 0.6  # beyond this standard deviation, growth in percent gives absurd paths


def from_history(series: Series, horizon: int) -> DemandModel:
    """A generator for the `horizon` periods after the history's last."""
    values = _usable(series)
    known = values[~np.isnan(values)]
    if not known.any():
        model = _constant(0, horizon)
    elif len(known) < FEWEST:
        model = _short(known, horizon)
    elif np.ptp(known) <= 1e-9 * known.max():
        model = _constant(float(known[0]), horizon)
    elif np.mean(known == 0) >= INTERMITTENT:
        model = _intermittent(values, series.frequency, horizon)
    else:
        model = _regular(values, series.frequency, horizon)
    decimals = 0 if _whole(known) else decimals_for(float(known.mean())) + 1
    warnings = (*model.warnings, *_warnings(series, values, horizon))
    return replace(model, decimals=decimals, warnings=warnings)


def _usable(series: Series) -> Floats:
    """From the first figure on, and no further back than still says something about today."""
    seen = np.flatnonzero(np.isfinite(series.values))
    if not len(seen):
        raise InputError(f"{checks.shown(series.item)} has no sales figures. Give at least one period.")
    first = seen[np.searchsorted(seen, seen[-1] + 1 - MEMORY.get(series.frequency, 60))]
    values = np.where(np.isfinite(series.values), np.maximum(series.values, 0), np.nan)[first:]
    checks.amount(float(np.nanmax(values)), f"{checks.shown(series.item)}, sales")
    return values


def _whole(known: Floats) -> bool:
    return bool((known == known.round()).all())


def _constant(level: float, horizon: int) -> DemandModel:
    what = f"was always {quantity(level)}" if level else "shows no demand"
    return DemandModel(
        np.full(horizon, level),
        np.zeros(horizon),
        description=f"Demand stays at {quantity(level)}, as in every period of the history.",
        warnings=(f"The history {what}, so it says nothing about risk.",),
    )


def _short(known: Floats, horizon: int) -> DemandModel:
    mean = float(known.mean())
    seen = float(known.std(ddof=1)) if len(known) > 1 else 0.0
    spread = max(seen, ASSUMED_VARIABILITY * mean, np.sqrt(mean) if _whole(known) else 0.0)
    return DemandModel(
        np.full(horizon, mean),
        np.full(horizon, spread),
        swings=np.full(horizon, spread / np.sqrt(len(known))),
        description=(
            f"The average of {counted(len(known), 'period')}, {quantity(mean)}, is carried forward with an "
            f"assumed variability of {percent(spread / mean, 0)}."
        ),
    )


def _regular(values: Floats, frequency: Frequency | None, horizon: int) -> DemandModel:
    count = int(np.isfinite(values).sum())
    seasons = _best_structure(np.sqrt(values), frequency)[0].seasons
    fits = []
    for power in (1.0, 0.5, 0.0) if np.nanmin(values) > 0 and count >= THIN else (1.0, 0.5):
        structure = Structure(values**power if power else np.log(values), seasons)
        look = structure.first_look()
        fits.append((look.likelihood + _stretch(values, power), power, structure, look.setting))
    for _, power, structure, setting in sorted(fits, key=lambda fit: -fit[0]):
        ahead = structure.project(setting, horizon, ("none", "steady", "changing"), CORRELATIONS)
        deviation = np.sqrt(ahead.spread**2 + (ahead.swings**2).sum(axis=0))
        if power or (deviation.max() < WIDEST_LOG and ahead.centre.max() < np.log(5 * np.nanmax(values))):
            break
    parts = ["level", *(["trend"] if ahead.has_trend else []), *_season_names(seasons, frequency)]
    return DemandModel(
        ahead.centre,
        ahead.spread,
        ahead.correlation,
        ahead.swings,
        power=power,
        freedom=count - 1,
        description=(
            f"A structural time-series model follows the {listed(parts)} of the last "
            f"{counted(count, frequency or 'period')}; its paths keep errors that last and doubt about the fit."
        ),
    )


def _stretch(values: Floats, power: float) -> float:
    """The log-Jacobian, which makes likelihoods on different scales comparable."""
    known = values[~np.isnan(values)]
    slopes = (power or 1) * np.maximum(known, known[known > 0].min() / 4) ** (power - 1)
    return float(np.log(slopes).mean() * (len(known) - 1))


def _intermittent(values: Floats, frequency: Frequency | None, horizon: int) -> DemandModel:
    known = values[~np.isnan(values)]
    structure, setting = _best_structure(values, frequency)
    ahead = structure.project(setting, horizon, ("none",), (0.0,))
    # Orders of mean size s and variability v give a variance of s(1 + v²) for each unit of mean demand.
    dispersion = max(float(ahead.spread[0] ** 2 / known.mean()), 1.0 if _whole(known) else 0.0)
    size = min(float(known.mean() / -np.log(np.mean(known == 0))), dispersion)
    size = max(size, 1.0 if _whole(known) else 1e-6 * float(known.mean()))
    parts = ["rate", *_season_names(structure.seasons, frequency)]
    return DemandModel(
        ahead.centre,
        np.zeros(horizon),
        swings=ahead.swings,
        order_size=size,
        order_variability=float(np.sqrt(max(dispersion / size - 1, 0))),
        description=(
            f"Demand is intermittent ({percent(float(np.mean(known == 0)), 0)} of {frequency or 'period'}s "
            f"had none), so orders arrive at random, following the {listed(parts)} of the last "
            f"{counted(len(known), frequency or 'period')}."
        ),
    )


def _best_structure(values: Floats, frequency: Frequency | None) -> tuple[Structure, Setting]:
    """Add each season that the history has seen twice and that earns its place."""
    best = Structure(values)
    look = best.first_look()
    for length in SEASONS[frequency]:
        if best.count >= 2 * int(length):
            rival = Structure(values, (*best.seasons, length) if frequency else (length,))
            if (rival_look := rival.first_look()).likelihood > look.likelihood:
                best, look = rival, rival_look
    return best, look.setting


def _season_names(seasons: tuple[float, ...], frequency: Frequency | None) -> list[str]:
    if frequency is None:
        return [f"{length:g}-period cycle" for length in seasons]
    return ["weekday pattern" if length == 7 else "yearly season" for length in seasons]


def _warnings(series: Series, values: Floats, horizon: int) -> list[str]:
    seen = np.flatnonzero(~np.isnan(values))
    noun, orders, found = series.frequency or "period", int((values > 0).sum()), []
    if len(seen) < THIN:
        found.append(f"The history has only {counted(len(seen), noun)}: treat the service level as rough.")
    elif 0 < orders < FEWEST:
        found.append(f"Only {counted(orders, noun)} had any demand: treat the service level as rough.")
    elif horizon > len(seen):
        found.append(f"The plan looks further ahead than the {counted(len(seen), noun)} of history go back.")
    elif series.frequency in ("week", "month") and len(seen) < 2 * int(SEASONS[series.frequency][0]):
        found.append("The history is shorter than two years, so a yearly season cannot be seen in it.")
    if blank := len(values) - 1 - int(seen[-1]):
        found.append(
            f"The figures stop at {series.periods[-blank - 1]}, {counted(blank, noun)} before the file "
            "ends. Check that the item is still sold."
        )
    if gaps := int(seen[-1]) + 1 - len(seen):
        found.append(f"The fit skips {counted(gaps, 'blank ' + noun)}; blank is not taken for zero.")
    return found
