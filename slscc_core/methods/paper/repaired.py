"""N-SLSCC, (22) to (27), with the repairs that docs/model.md explains and the paper's own coefficients.

The rows of `big_m_rows` are repair 3. They make the model exact for any costs; the rows here make it tight.
"""

import cvxpy as cp
import numpy as np

from slscc_core.methods.paper import model
from slscc_core.methods.paper.model import Variables
from slscc_core.methods.paper.scaled import Scaled
from slscc_core.methods.paper.spans import spans


def formulate(data: Scaled) -> model.Formulation:
    """The repaired model: the textbook rows and (22) to (25), of which (25) is lazy."""
    v = Variables(data)
    families = (stock_for_firm_demand, stock_for_scenarios, lot_size, stock_in_scenarios)
    tight = [family(data, v) for family in families]
    problem = cp.Problem(model.total_cost(data, v), model.big_m_rows(data, v) + tight)
    return model.Formulation(data, v, problem, lazy_rows=tight[-1].size)


def stock_for_firm_demand(data: Scaled, v: Variables) -> cp.Constraint:
    """(22), from i = 0 (repair 1): stock lasts until the next set-up."""
    span = spans(data.cumulative[:1], range(data.firm + 1), range(data.firm + 1))
    return v.firm_stock[span.start] >= span.demand - span.relief @ v.setup


def stock_for_scenarios(data: Scaled, v: Variables) -> cp.Constraint:
    """(23), from i = 0 (repair 1): and it does so past the firm periods, in each covered scenario τ."""
    span = spans(data.cumulative, range(data.firm + 1), _later(data))
    waived = cp.multiply(data.uncertain[span.path, span.end - data.firm - 1], v.given_up[span.path])
    return v.firm_stock[span.start] >= span.demand - span.relief @ v.setup - waived


def lot_size(data: Scaled, v: Variables) -> cp.Constraint:
    """(24): a lot and the stock before it last until the next set-up, in each covered scenario τ."""
    span = spans(data.cumulative, _later(data), _later(data))
    period = span.start - 1
    demand = data.cumulative[span.path, span.end] - data.cumulative[span.path, period]
    opening = cp.hstack([v.firm_stock[-1] * np.ones((len(data.probability), 1)), v.stock])
    needed = cp.multiply(demand, v.setup[period] - v.given_up[span.path]) - span.relief @ v.setup
    return v.production[period] >= needed - opening[span.path, period - data.firm]


def stock_in_scenarios(data: Scaled, v: Variables) -> cp.Constraint:
    """(25), with k from i + 1 and ν from i (repair 2): what is made for τ and not sold in j is j's stock."""
    j, span = spans(data.cumulative, _later(data), _later(data)).for_each(np.arange(len(data.probability)))
    i, end, z = span.start - data.firm - 1, span.end - data.firm - 1, v.given_up
    made = cp.multiply(data.uncertain[span.path, end], 1 - z[span.path] - z[j]) - span.relief @ v.setup
    return v.stock[j, i] >= made - cp.multiply(data.uncertain[j, i], 1 - z[j])


def _later(data: Scaled) -> range:
    return range(data.firm + 1, data.horizon + 1)
