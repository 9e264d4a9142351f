"""Cases small enough to work out by hand, for the what-ifs."""

import numpy as np

from slscc_core import Case
from slscc_core.demand.model import DemandModel
from slscc_core.model.scenarios import Scenarios
from slscc_core.planning.working_case import WorkingCase


def small_plant(**keys):
    """At 80% it makes 100 in Jan and 200 in Feb for 600 + 40 + 0.5 × 50 = 665; at 100%, 1,001."""
    scenarios = Scenarios([[150], [200], [320]], ["Low", "Usual", "Promo"], [0.5, 0.3, 0.2])
    costs = {"unit_cost": 2, "setup_cost": 20, "holding_cost": 1, "service_level": 0.8}
    return Case([100], scenarios, periods=["Jan", "Feb"], **costs | keys)


def forecast_work():
    model = DemandModel(np.full(4, 100.0), np.full(4, 20.0))
    case = Case([100], Scenarios(np.ones((1, 3))), setup_cost=150, holding_cost=1, service_level=0.9)
    return WorkingCase(model.redrawn(case, 30), model)
