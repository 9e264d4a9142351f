"""LR(C), the relaxation at a node.

It is N-SLSCC's, with the node's z fixed. In the lifted model, z_j = 0 rules out every lot below scenario j,
which implies the C-subproblem's rows on the demand envelope. The repaired model gets those rows on top.
Production stays in the LP, where the paper eliminates it, which keeps it bounded (repair 5).
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.methods.base import Monitor
from slscc_core.methods.paper.lazy_lp import LazyLP, Rows, SimplexBasis
from slscc_core.methods.paper.model import Formulation, Variables
from slscc_core.methods.paper.scaled import Scaled
from slscc_core.methods.paper.spans import Spans, spans
from slscc_core.methods.scip import Matrices, compile_model


@dataclass(frozen=True, eq=False)
class Relaxed:
    """A node's LP solution: its bound in the case's money, its z, and the basis for its children."""

    bound: float  # in money
    z: Floats
    basis: SimplexBasis | None


class NodeLP:
    """The LP relaxation of N-SLSCC, built once and solved again with each node's decisions."""

    def __init__(self, formulation: Formulation, monitor: Monitor) -> None:
        matrices, v = compile_model(formulation.problem), formulation.variables
        self.data, self.lp, self.z = formulation.data, LazyLP(matrices, monitor), matrices.columns(v.given_up)
        self.envelope = _EnvelopeRows(self.data, v, matrices) if isinstance(v, Variables) else None

    def solve(self, covered: Mask, given_up: Mask, start: SimplexBasis | None = None) -> Relaxed:
        """Solve the relaxation of the node that covers and gives up these scenarios.

        The bounds on z are (61), and turn (26) into (60). `start` must come from an ancestor.
        """
        self.lp.set_bounds(self.z, given_up.astype(float), (~covered).astype(float))
        extra = self.envelope.rows(covered, ~covered & ~given_up) if self.envelope and covered.any() else None
        solution = self.lp.solve(start, extra)
        z = np.clip(solution.values[self.z], given_up, ~covered)
        return Relaxed(solution.bound * self.data.money, z, solution.basis)


class _EnvelopeRows:
    """The C-subproblem's rows, in the repaired model's columns."""

    def __init__(self, data: Scaled, v: Variables, matrices: Matrices) -> None:
        self.data, self.width = data, len(matrices.cost)
        self.z, self.y, self.stock = (matrices.columns(each) for each in (v.given_up, v.setup, v.stock))
        self.held = np.append(matrices.columns(v.firm_stock), matrices.columns(v.supply))

    def rows(self, covered: Mask, free: Mask) -> Rows:
        envelope = self.data.cumulative[covered].max(axis=0, keepdims=True)
        return self._supply_for_envelope(envelope) + self._stock_beside_envelope(envelope, free)

    def _supply_for_envelope(self, envelope: Floats) -> Rows:
        """(52), (53) and (55): supply meets the envelope until the next set-up."""
        periods = range(self.data.horizon + 1)
        span = spans(envelope, periods, periods)
        needed = envelope[0, span.end] - envelope[0, np.minimum(span.start, self.data.firm)]
        return self._at_least(span, needed, [(self.held[span.start], np.ones(len(span)))])

    def _stock_beside_envelope(self, envelope: Floats, free: Mask) -> Rows:
        """(57): what is made for the envelope and not sold in an undecided scenario is its stock."""
        firm = self.data.firm
        later = range(firm + 1, self.data.horizon + 1)
        j, span = spans(envelope, later, later).for_each(np.flatnonzero(free))
        surplus = envelope[0, span.end] - self.data.cumulative[j, span.start]
        stock = self.stock[j, span.start - firm - 1]
        return self._at_least(span, surplus, [(stock, np.ones(len(span))), (self.z[j], surplus)])

    def _at_least(self, span: Spans, needed: Floats, terms: list[tuple[Ints, Floats]]) -> Rows:
        """Σ terms + relief @ y ≥ needed, where a term has a column and a coefficient for each row."""
        relief = span.relief.tocoo()
        rows = np.concatenate([relief.row, *[np.arange(len(span))] * len(terms)])
        columns = np.concatenate([self.y[relief.col], *(column for column, _ in terms)])
        values = np.concatenate([relief.data, *(value for _, value in terms)])
        return Rows(sparse.csr_array((-values, (rows, columns)), shape=(len(span), self.width)), -needed)
