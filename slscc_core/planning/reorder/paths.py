"""The demand paths on which a rule's first period is chosen."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from slscc_core.common.arrays import Floats
from slscc_core.demand.model import DemandModel
from slscc_core.model.case import Case
from slscc_core.planning.calibration import MORE_SCENARIOS

PATHS, MORE_PATHS = 1_500, 4_000  # the second where shortages are rare events


class OpeningPaths:
    """Paths with a row each. They do not depend on the case's stock, or on the level of its target."""

    def __init__(self, case: Case, model: DemandModel, seed: int) -> None:
        rare = case.fill_rate is None or model.order_size is not None or model.spike_chance
        self._case, self._model = case, model
        self._draw = (MORE_PATHS if rare else PATHS, (seed, MORE_SCENARIOS))

    @cached_property
    def forecast(self) -> Floats:
        """As uncertain as the periods are today."""
        return self._model.paths(self._case, *self._draw)

    @cached_property
    def learnt(self) -> Floats:
        """As uncertain as each period will be when its lot is released, with the demand until then known."""
        model, periods = self._model, np.arange(self._model.horizon)
        lag = np.abs(periods[:, None] - periods)
        covariance = np.einsum("ks,kt->st", model.swings, model.swings)
        covariance += np.outer(model.spread, model.spread) * model.correlation**lag
        if not covariance[lag > 0].any():
            return self.forecast
        # The factor's columns are each period's news.
        news = np.linalg.cholesky(covariance + 1e-9 * covariance.max() * (lag == 0)) ** 2
        left = np.sqrt((news * (lag <= self._case.lead_time)).sum(axis=1) / news.sum(axis=1)).round(6)
        return replace(model, spread=left * model.spread, swings=left * model.swings).paths(
            self._case, *self._draw
        )
