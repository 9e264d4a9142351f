"""Run the detectors over a history, act on what they find, and put that into words."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.common.words import counted, listed, percent, quantity
from slscc_core.demand.detection.baseline import baseline_of
from slscc_core.demand.detection.peaks import Peak, find_peaks
from slscc_core.demand.detection.silences import FEWEST_SALES, RARE_RUNS, Silence, find_silences
from slscc_core.demand.detection.spikes import Burst, find_spikes
from slscc_core.demand.detection.steps import LevelStep, find_steps
from slscc_core.demand.edits import DemandEdits
from slscc_core.demand.finding import Finding
from slscc_core.demand.model import in_whole_units
from slscc_core.demand.series import Frequency

# For each kind: the usual action, that when reversed, and what --reverse is for.
_ACTIONS = {
    "launch_fill": ("left_out", "kept", "to count it as demand"),
    "one_off": ("left_out", "kept", "if it may recur"),
    "ongoing": ("kept", "left_out", "if it was a one-off"),
    "recurring_spikes": ("kept", "left_out", "if they will not come again"),
    "stock_out": ("left_out", "kept", "if that was all the demand"),
    "step": ("new_level", "kept", "if the level may move as much again"),
    "yearly_peak": ("repeated", "left_out", "if it will not come again"),
    "dead_item": ("no_demand", "left_out", "if it was only out of stock"),
}
_DONE = {
    "left_out": "The fit leaves that out.",
    "kept": "The plan keeps that as a risk.",
    "new_level": "The plan starts from the new level.",
    "repeated": "The plan expects it again.",
    "no_demand": "The item is taken for discontinued, and no demand is expected.",
}


@dataclass(eq=False)
class Review:
    """A history with its findings acted on: what to fit, and what to add to the fit.

    Attributes:
        values: What to fit. Periods left out are NaN.
        trusted: The periods that the planner has corrected, which no finding touches.
        steps: Where the level starts afresh.
        peaks: The yearly peaks to repeat.
        spikes: The spikes to keep as a risk.
    """

    values: Floats
    periods: Sequence[str]
    frequency: Frequency | None
    edits: DemandEdits
    trusted: Mask
    findings: list[Finding] = field(default_factory=list)
    steps: list[int] = field(default_factory=list)
    peaks: list[Peak] = field(default_factory=list)
    spikes: list[Burst] = field(default_factory=list)
    is_dead: bool = False

    def run(self, dates: Sequence[date] | None, horizon: int, from_launch: bool) -> None:
        """Look for each kind in turn, in what the kinds before have left, whether reversed or not."""
        self._sold, self._rest, self.values = self.values, self.values.copy(), self.values.copy()
        self._silences(find_silences(self._rest, self.frequency))
        if self.is_dead or np.count_nonzero(self._rest > 0) < FEWEST_SALES:
            return
        for peak in find_peaks(self._rest, self.frequency, dates, horizon):
            self._peak(peak)
        spikes = find_spikes(self._rest, self.frequency, from_launch)
        if spikes.launch:
            self._lone("launch_fill", spikes.launch, "a launch fill")
        for burst in spikes.one_offs:
            self._lone("one_off", burst, "a one-off")
        if spikes.ongoing:
            self._lone("ongoing", spikes.ongoing, "a one-off or the start of a new level")
        self._recurring([burst for burst in spikes.recurring if not self.trusted[burst.places].any()])
        for step in find_steps(self._rest, self.frequency):
            self._step(step)

    @property
    def _noun(self) -> str:
        return self.frequency or "period"

    def _silences(self, found: list[Silence]) -> None:
        found = [run for run in found if not self.trusted[run.places].any()]
        past = [run for run in found if not run.is_last]
        if len(past) > RARE_RUNS:
            places = np.unique(np.concatenate([run.places for run in past]))
            found = [Silence(places, float(np.median([run.level for run in past]))), *found[len(past) :]]
        for run in found:
            little = "next to no" if self._sold[run.places].any() else "no"
            when, usual = self._named(run.places), f"about {_round(run.level)} a {self._noun}"
            if run.is_last and len(run.places) > 1:
                when = f"the last {counted(len(run.places), self._noun)} ({when})"
            seen = f"There was {little} demand in {when}, against {usual} before"
            if run.is_dead:
                self.is_dead = self._note("dead_item", run.places, f"{seen}.") == "no_demand"
            else:
                self._note("stock_out", run.places, f"{seen}: a possible stock-out.")

    def _peak(self, peak: Peak) -> None:
        tops = peak.places[np.sort(np.argsort(self._sold[peak.places])[-peak.years :])]
        seen = f"Demand peaked at the same time in {peak.years} years: {self._figures(tops)}."
        if self._note("yearly_peak", peak.places, seen) == "repeated":
            self.peaks.append(peak)
        # A blank in every year would leave the season unknown there.
        whole = in_whole_units(self._sold[self._sold > 0])
        self._rest[peak.places] = self.values[peak.places] = peak.usual.round() if whole else peak.usual

    def _lone(self, kind: str, burst: Burst, name: str) -> None:
        if self.trusted[burst.places].any():
            return
        usual = _round(baseline_of(self._rest, self.frequency).usual[burst.places[-1]])
        seen = (
            f"Sales of {self._figures(burst.places)}, against about {usual} a {self._noun}, look like {name}."
        )
        self._note(kind, burst.places, seen)

    def _recurring(self, bursts: list[Burst]) -> None:
        if not bursts:
            return
        places = np.concatenate([burst.places for burst in bursts])
        share = percent(len(places) / np.count_nonzero(~np.isnan(self._sold)), 0)
        seen = f"Spikes recur, in {share} of {self._noun}s: {self._figures(places)}."
        if self._note("recurring_spikes", places, seen) == "kept":
            self.spikes = bursts
        self.values[places] = np.nan

    def _step(self, step: LevelStep) -> None:
        seen = (
            f"Demand stepped {'up' if step.after > step.before else 'down'} in {self.periods[step.place]}, "
            f"from about {_round(step.before)} to about {_round(step.after)} a {self._noun}."
        )
        if self._note("step", np.array([step.place]), seen) == "new_level":
            self.steps.append(step.place)

    def _note(self, kind: str, places: Ints, seen: str) -> str:
        """List a finding, leave its periods out if that is the action, and return the action."""
        periods = tuple(self.periods[t] for t in places)
        usual, other, purpose = _ACTIONS[kind]
        kind = "one_off" if kind == "ongoing" else kind
        is_reversed = self.edits.reverses(kind, periods)
        action = other if is_reversed else usual
        done = "The fit counts that as it is." if is_reversed and action == "kept" else _DONE[action]
        name = kind if kind in self.edits.reverse else periods[0]
        name = next((label for label in periods if label in self.edits.reverse), name)
        flag = f"--reverse {shlex.quote(name)}"
        remedy = f"Drop {flag} to undo that." if is_reversed else f"Use {flag} {purpose}."
        self.findings.append(Finding(kind, periods, action, f"{seen} {done}", remedy, is_reversed))
        if kind != "step":
            self._rest[places] = np.nan
        if action == "left_out":
            self.values[places] = np.nan
        return action

    def _named(self, places: Ints) -> str:
        if len(places) > 3 and places[-1] - places[0] < 1.5 * len(places):
            return f"{self.periods[places[0]]} to {self.periods[places[-1]]}"
        return listed([self.periods[t] for t in places])

    def _figures(self, places: Ints) -> str:
        return listed([f"{quantity(self._sold[t])} in {self.periods[t]}" for t in places], 5)


def _round(value: float) -> str:
    return quantity(float(f"{value:.2g}"))
