"""Run the detectors over a history, act on what they find, and put that into words."""

import shlex
from typing import NamedTuple

import numpy as np

from slscc_core.common.arrays import Ints, Mask
from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.demand.detection.baseline import baseline_of
from slscc_core.demand.detection.peaks import Peak, find_peaks
from slscc_core.demand.detection.silences import FEWEST_SALES, RARE_RUNS, Silence, find_silences
from slscc_core.demand.detection.spikes import Burst, find_spikes
from slscc_core.demand.detection.steps import LevelStep, find_steps
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.finding import Finding
from slscc_core.demand.model import in_whole_units
from slscc_core.demand.screening import MEMORY, is_intermittent, periods_a_year
from slscc_core.demand.series import Series


class _Response(NamedTuple):
    kind: str
    usual: str
    reversed: str
    purpose: str  # of reversing it


_LAUNCH_FILL = _Response("launch_fill", "left_out", "kept", "to count it as demand")
_ONE_OFF = _Response("one_off", "left_out", "kept", "if it may recur")
_ONGOING = _Response("one_off", "kept", "left_out", "if it was a one-off")
_RECURRING = _Response("recurring_spikes", "kept", "left_out", "if they will not come again")
_STOCK_OUT = _Response("stock_out", "left_out", "kept", "if that was all the demand")
_STEP = _Response("step", "new_level", "kept", "if the level may move as much again")
_PEAK = _Response("yearly_peak", "repeated", "left_out", "if it will not come again")
_DEAD = _Response("dead_item", "no_demand", "left_out", "if it was only out of stock")
_DONE = {
    "left_out": "The fit leaves that out.",
    "kept": "The plan allows for more of the same.",
    "new_level": "The plan starts from the new level.",
    "repeated": "The plan expects it again.",
    "no_demand": "The item is taken for discontinued, and no demand is expected.",
}


class Review:
    """A history with its findings acted on: what to fit, and what to add to the fit.

    Attributes:
        values: What to fit. Periods left out are NaN.
        ordinary: The history without its findings, whether they are reversed or not.
        steps: Where the level starts afresh.
        peaks: The yearly peaks to repeat.
        spikes: The spikes to keep as a risk.
    """

    def __init__(self, history: Series, edits: DemandEdits, trusted: Mask) -> None:
        """`trusted` marks the periods that the planner has corrected, which are never left out."""
        self._sold, self._dates, self._edits, self._trusted = history.values, history.dates, edits, trusted
        self.periods, self.frequency = history.periods, history.frequency
        self.values, self.ordinary = history.values.copy(), history.values.copy()
        self.findings: list[Finding] = []
        self.steps: list[int] = []
        self.peaks: list[Peak] = []
        self.spikes: list[Burst] = []
        self.is_dead = False

    def run(self, horizon: int) -> None:
        """Look for each kind in turn, in what the kinds before have left."""
        self._silences(find_silences(self.ordinary, self.frequency))
        if self.is_dead or np.count_nonzero(self.ordinary > 0) < FEWEST_SALES:
            return
        for peak in find_peaks(self.ordinary, self.frequency, self._dates, horizon):
            self._peak(peak)
        spikes = find_spikes(self.ordinary, self.frequency, len(self.values) < MEMORY[self.frequency])
        self._burst(_LAUNCH_FILL, spikes.launch, "a launch fill")
        for burst in spikes.one_offs:
            name = "a one-off" + ", unless they come every year" * self._may_be_yearly(burst, horizon)
            if self._burst(_ONE_OFF, burst, name) == "kept" and not is_intermittent(self.ordinary):
                self._keep_as_risk(burst)
        self._burst(_ONGOING, spikes.ongoing, "a one-off or the start of a new level")
        self._recurring([burst for burst in spikes.recurring if not self._trusted[burst.places].any()])
        for step in find_steps(self.ordinary, self.frequency):
            self._step(step)
        self.findings.sort(key=lambda finding: self.periods.index(finding.periods[0]))

    @property
    def _noun(self) -> str:
        return self.frequency or "period"

    def _silences(self, found: list[Silence]) -> None:
        found = [run for run in found if not self._trusted[run.places].any()]
        past = [run for run in found if not run.is_last]
        if len(past) > RARE_RUNS:
            places = np.unique(np.concatenate([run.places for run in past]))
            found = [Silence(places, float(np.median([run.level for run in past]))), *found[len(past) :]]
        for run in found:
            little = "next to no" if self._sold[run.places].any() else "no"
            when, usual = self._named(run.places), f"about {_two_digits(run.level)} a {self._noun}"
            if run.is_last and len(run.places) > 1:
                when = f"the last {counted(len(run.places), self._noun)} ({when})"
            seen = f"There was {little} demand in {when}, against {usual} before"
            if run.is_dead:
                self.is_dead = self._report(_DEAD, run.places, f"{seen}.") == "no_demand"
            else:
                self._report(_STOCK_OUT, run.places, f"{seen}: a possible stock-out.")

    def _peak(self, peak: Peak) -> None:
        tops = peak.places[np.sort(np.argsort(self._sold[peak.places])[-peak.years :])]
        seen = f"Demand peaked at the same time in {peak.years} years: {self._figures(tops)}."
        if self._report(_PEAK, peak.places, seen) == "repeated":
            self.peaks.append(peak)
        # A blank in every year would leave the season unknown there.
        whole = in_whole_units(self._sold[self._sold > 0])
        self.ordinary[peak.places] = self.values[peak.places] = peak.usual.round() if whole else peak.usual

    def _burst(self, response: _Response, burst: Burst | None, name: str) -> str | None:
        if burst is None or self._trusted[burst.places].any():
            return None
        usual = f"about {_two_digits(baseline_of(self.ordinary, self.frequency).usual[burst.places[-1]])}"
        seen = f"Sales of {self._figures(burst.places)}, against {usual} a {self._noun}, look like {name}."
        return self._report(response, burst.places, seen)

    def _may_be_yearly(self, burst: Burst, horizon: int) -> bool:
        """Whether no other year can tell, and the plan reaches the burst's anniversary."""
        year, place = periods_a_year(self.frequency), burst.places[0]
        return bool(place < year and len(self.values) <= place + year < len(self.values) + horizon)

    def _keep_as_risk(self, burst: Burst) -> None:
        """Paths get spikes of their own, which fits better than wide noise in every period."""
        self.spikes.append(burst)
        self.values[burst.places] = np.nan

    def _recurring(self, bursts: list[Burst]) -> None:
        if not bursts:
            return
        places = np.concatenate([burst.places for burst in bursts])
        share = percent(len(places) / np.count_nonzero(~np.isnan(self._sold)), 0)
        seen = f"Spikes recur, in {share} of {self._noun}s: {self._figures(places)}."
        if self._report(_RECURRING, places, seen) == "kept":
            for burst in bursts:
                self._keep_as_risk(burst)

    def _step(self, step: LevelStep) -> None:
        seen = (
            f"Demand stepped {'up' if step.after > step.before else 'down'} in {self.periods[step.place]}, "
            f"from about {_two_digits(step.before)} to about {_two_digits(step.after)} a {self._noun}."
        )
        if self._report(_STEP, np.array([step.place]), seen) == "new_level":
            self.steps.append(step.place)

    def _report(self, response: _Response, places: Ints, seen: str) -> str:
        """List a finding, leave its periods out if that is the action, and return the action."""
        periods = tuple(self.periods[t] for t in places)
        kind, usual, other, purpose = response
        is_reversed = self._edits.reverses(kind, periods)
        action = other if is_reversed else usual
        name = kind if kind in self._edits.reverse else periods[0]
        name = next((label for label in periods if label in self._edits.reverse), name)
        flag = f"--reverse {shlex.quote(name)}"
        remedy = f"Drop {flag} to undo that." if is_reversed else f"Use {flag} {purpose}."
        self.findings.append(Finding(kind, periods, action, f"{seen} {_DONE[action]}", remedy, is_reversed))
        if kind != "step":
            self.ordinary[places] = np.nan
        if action == "left_out":
            self.values[places] = np.nan
        return action

    def _named(self, places: Ints) -> str:
        if len(places) > 3 and places[-1] - places[0] < 1.5 * len(places):
            return f"{self.periods[places[0]]} to {self.periods[places[-1]]}"
        return listed([self.periods[t] for t in places])

    def _figures(self, places: Ints) -> str:
        return listed([f"{quantity(self._sold[t])} in {self.periods[t]}" for t in places], 5)


def _two_digits(value: float) -> str:
    return quantity(float(f"{value:.2g}"))
