"""A known generator of demand paths. Histories, forecasts and the quick form all end in one of these."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from slscc_core.common import checks
from slscc_core.common.arrays import Floats
from slscc_core.common.errors import InputError
from slscc_core.demand.finding import Finding
from slscc_core.model.case import Case
from slscc_core.model.scenarios import Scenarios, check_size

FORMAT = 2  # format 1 lacks booked orders, findings and spikes
WIDEST = 4.0  # the most by which doubt about the spread may widen one path
SPIKE_SCATTER = 0.25  # of a coming spike around one that was seen
MEAN_CELLS = 600_000  # drawn for the mean of random orders and spikes
Seed = int | Sequence[int]


@dataclass(frozen=True, eq=False)
class DemandModel:
    """A generator of random demand paths.

    A path is `centre` + shared `swings` + correlated noise, all on the scale demand ** `power`.

    Every array has one entry for each period of the horizon, firm or not.
    """

    centre: Floats
    spread: Floats  # standard deviation of the noise
    correlation: float = 0.0  # between the noise of one period and the next
    swings: Floats = field(default_factory=lambda: np.zeros(0))  # each row times one normal draw a path
    power: float = 1.0  # 0 stands for the logarithm
    freedom: float | None = None  # degrees of freedom, when the spread is itself an estimate
    order_size: float | None = None  # if set, the path is a rate at which orders of this mean size arrive
    order_variability: float = 0.0  # standard deviation of an order's size over its mean
    decimals: int = 0
    scale: Floats = field(default_factory=lambda: np.ones(1))  # closed periods and what-ifs; after rounding
    description: str = ""
    warnings: tuple[str, ...] = ()  # the findings' messages come first
    booked: Floats = field(default_factory=lambda: np.zeros(1))  # the least demand of each period
    findings: tuple[Finding, ...] = ()
    spike_chance: float = 0.0  # in each period
    spike_sizes: Floats = field(default_factory=lambda: np.zeros(0))  # those seen, in usual periods' demand

    def __post_init__(self) -> None:
        horizon = len(self.centre)
        for key in ("centre", "spread", "scale", "booked"):
            object.__setattr__(self, key, np.broadcast_to(getattr(self, key), horizon).astype(float))
        object.__setattr__(self, "swings", np.array(self.swings, dtype=float).reshape(-1, horizon))
        object.__setattr__(self, "spike_sizes", np.array(self.spike_sizes, dtype=float))
        object.__setattr__(self, "warnings", tuple(self.warnings))
        if not all(
            np.isfinite(a).all() for a in (self.centre, self.spread, self.swings, self.scale, self.booked)
        ):
            raise InputError("The demand forecast holds a value that is not a number. Check its figures.")
        if not -1 <= self.correlation <= 1:
            raise InputError(f"correlation: found {self.correlation:g}. Write a number from -1 to 1.")

    @property
    def horizon(self) -> int:
        """The number of periods in a path."""
        return len(self.centre)

    @property
    def deviation(self) -> Floats:
        """Each period's standard deviation from noise and swings together, on the model's scale."""
        return np.sqrt(self.spread**2 + (self.swings**2).sum(axis=0))

    @cached_property
    def mean(self) -> Floats:
        """The expected demand of each period: integrated, or with orders or spikes averaged over paths."""
        if self.order_size is not None or self.spike_chance:
            return self.sample(max(MEAN_CELLS // self.horizon, 2_000)).mean(axis=0)
        z = np.linspace(-6, 6, 481)
        weights = np.exp(-(z**2) / 2)
        widths = np.sort(self._widths(4_096, np.random.default_rng(0))).reshape(16, -1).mean(axis=1)
        levels = (self.centre[:, None] + np.outer(self.deviation, width * z) for width in np.unique(widths))
        means = [np.average(self._finished(self._demand(level)), 1, weights) for level in levels]
        return np.average(means, 0, np.unique(widths, return_counts=True)[1]).round(self.decimals + 4)

    def expected_demand(self, case: Case) -> Floats:
        """The mean, with the case's firm demand in the first periods."""
        return np.concatenate([case.firm_demand, self.mean[case.firm_periods :]])

    def sample(self, count: int, seed: Seed = 0) -> Floats:
        """`count` paths over the whole horizon, one to a row, never below what is booked."""
        rng = np.random.default_rng(seed)
        demand = self._demand(self.centre[:, None] + self._errors(count, rng))
        if self.order_size is not None:
            demand = self._orders(demand / self.order_size, self.order_size, rng)
        if self.spike_chance:
            demand *= self._spikes(count, rng)
        return self._finished(demand).T.copy()

    def paths(self, case: Case, count: int, seed: Seed = 0) -> Floats:
        """A sample in which the case's firm demand overrides the first periods."""
        if case.horizon != self.horizon:
            raise InputError(
                f"The forecast covers {self.horizon} periods but the case has {case.horizon}. "
                "Make the scenarios again for this horizon."
            )
        demand = self.sample(count, seed)
        demand[:, : case.firm_periods] = case.firm_demand
        return demand

    def redrawn(self, case: Case, count: int, seed: Seed = 0) -> Case:
        """The case with `count` new, equally likely scenarios."""
        if case.firm_periods == case.horizon:
            return case
        check_size(count, case.horizon)
        return case.replace(scenarios=Scenarios(self.paths(case, count, seed)[:, case.firm_periods :]))

    def scaled(self, factors: Any) -> Self:
        """The same generator with each period's demand multiplied by its factor."""
        values = checks.amounts(factors, "demand factors")
        if len(values) != self.horizon:
            raise InputError(f"demand factors: found {len(values)}. Give {self.horizon}, one a period.")
        return replace(self, scale=self.scale * values)

    def lifted(self, factors: Floats) -> Self:
        """Like `scaled`, but before rounding, so that whole units stay whole and orders keep their size."""
        some = np.where(factors > 0, factors, 1.0)
        stretch = some**self.power
        return replace(
            self,
            centre=self.centre * stretch if self.power else self.centre + np.log(some),
            spread=self.spread * stretch,
            swings=self.swings * stretch,
            scale=self.scale * (factors > 0),
        )

    def expecting(self, demand: Floats) -> Self:
        """The generator lifted to this mean demand, wherever that is not NaN.

        A period that had no demand has no spread either, so its new demand is certain.
        """
        mean = replace(self, decimals=15, booked=np.zeros(1)).mean
        given = ~np.isnan(demand)
        factors = np.divide(demand, mean, out=np.ones(self.horizon), where=given & (mean > 0))
        certain = np.where(given & (mean == 0), demand, 0)
        return replace(self.lifted(factors), booked=np.maximum(self.booked, certain))

    def widened(self, shares: Floats) -> Self:
        """The same generator with more noise: in each period, this share of its demand."""
        more = shares * (self.power * self.centre if self.power else 1)
        return replace(self, spread=np.hypot(self.spread, more))

    def to_dict(self) -> dict[str, Any]:
        """The model as JSON values, marked with the version of its format."""
        data = {key: np.asarray(value).tolist() for key, value in asdict(self).items()}
        return {"format": FORMAT} | data

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """The model back from `to_dict`. A newer format or damaged data is an `InputError`."""
        if not isinstance(data, Mapping) or data.get("format") not in range(1, FORMAT + 1):
            raise InputError(
                f"The saved forecast is not in format {FORMAT} or earlier, which this version reads. "
                "Upgrade SLSCC, or make the scenarios again."
            )
        try:
            given = {key: value for key, value in data.items() if key != "format"}
            given["findings"] = tuple(Finding(**finding) for finding in given.get("findings", ()))
            return cls(**given)
        except (TypeError, ValueError) as error:
            raise InputError("The saved forecast is damaged. Make the scenarios again.") from error

    def _demand(self, level: Floats) -> Floats:
        if self.power == 0:
            return np.exp(np.minimum(level, np.log(checks.LARGEST)))
        return np.maximum(level, 0) ** (1 / self.power)

    def _finished(self, demand: Floats) -> Floats:
        return np.clip(
            demand.round(self.decimals) * self.scale[:, None], self.booked[:, None], checks.LARGEST
        )

    def _widths(self, count: int, rng: np.random.Generator) -> Floats:
        if self.freedom is None:
            return np.ones(count)
        return np.minimum(np.sqrt(self.freedom / rng.chisquare(self.freedom, count)), WIDEST)

    def _errors(self, count: int, rng: np.random.Generator) -> Floats:
        errors = np.zeros((self.horizon, count))
        if self.spread.any():
            rng.standard_normal(out=errors)
            fresh = np.sqrt(1 - self.correlation**2)
            for t in range(1, self.horizon):
                errors[t] = self.correlation * errors[t - 1] + fresh * errors[t]
            errors *= self.spread[:, None]
        # einsum gives the same sums however many threads the linear algebra library has.
        errors += np.einsum("kt,kn->tn", self.swings, rng.standard_normal((len(self.swings), count)))
        return errors * self._widths(count, rng)

    def _spikes(self, count: int, rng: np.random.Generator) -> Floats:
        """Factors on demand. A few spikes leave their chance in doubt, so each path draws its own."""
        seen = len(self.spike_sizes)
        hit = rng.random((self.horizon, count)) < self.spike_chance * rng.gamma(seen, 1 / seen, count)
        scatter = rng.lognormal(-(SPIKE_SCATTER**2) / 2, SPIKE_SCATTER, hit.sum())
        factors = np.ones(hit.shape)
        factors[hit] += rng.choice(self.spike_sizes, len(scatter)) * scatter
        return factors

    def _orders(self, rate: Floats, size: float, rng: np.random.Generator) -> Floats:
        demand = rng.poisson(rate).astype(float)
        ordered = demand > 0
        variance = max(self.order_variability**2, 1e-9)
        total = rng.gamma(demand[ordered] / variance, size * variance)
        unit = 10.0**-self.decimals
        # Rounding at random keeps the mean of orders that are only a unit or two.
        demand[ordered] = unit * np.maximum(np.floor(total / unit + rng.random(len(total))), 1)
        return demand


def decimals_for(typical: float) -> int:
    """Enough decimals for three significant digits of a typical demand."""
    return 0 if typical <= 0 else int(np.clip(2 - np.floor(np.log10(typical)), 0, 15))


def in_whole_units(figures: Floats) -> bool:
    """Whether every figure is a whole number."""
    return bool((figures == figures.round()).all())
