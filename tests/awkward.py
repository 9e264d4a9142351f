"""Small cases at the edges of floating point and of solvers' tolerances."""


def awkward(firm, paths, chances=None, **keys):
    chances = chances or [1 / len(paths)] * len(paths)
    scenarios = [{"demand": path, "probability": p} for path, p in zip(paths, chances, strict=True)]
    base = {"format": 1, "unit_cost": 2, "setup_cost": 90, "holding_cost": 1, "service_level": 0.75}
    return base | {"firm_demand": firm, "scenarios": scenarios} | keys


PATHS = [[30, 10, 50], [10, 60, 10], [45, 20, 20], [20, 20, 20]]
MILLIONS = [[1e6 * d for d in path] for path in PATHS]
AWKWARD = {
    "millions": awkward([2e7], MILLIONS, setup_cost=9e7),
    "fractions of a cent": awkward([20], PATHS, unit_cost=2e-7, setup_cost=9e-6, holding_cost=1e-7),
    "one unit before millions": awkward([1, 0], MILLIONS, unit_cost=0, holding_cost=1e-3, setup_cost=5e4),
    "one unit after millions": awkward(
        [5e8, 0], [[0, 1], [0, 2], [1, 0], [0, 3]], unit_cost=0, holding_cost=50
    ),
    "a huge rare scenario": awkward(
        [3], [*PATHS, [1e10, 0, 1e10]], [0.2, 0.2, 0.2, 0.3, 0.1], service_level=0.7
    ),
    "huge initial stock": awkward([20], PATHS, initial_stock=1e12),
    "stock for all but one unit": awkward([1e9], PATHS, initial_stock=1e9 + 84, holding_cost=0),
    "a prohibitive period": awkward([20], PATHS, unit_cost=[2, 1e12, 2, 2], setup_cost=[9, 9, 1e14, 9]),
    "zero probabilities": awkward([20], PATHS, [0, 0.5, 0, 0.5], service_level=1),
    "a hair too likely to give up": awkward([20], PATHS, service_level=0.75 + 1e-8),
    "a tiny probability at full service": awkward(
        [20], PATHS, [1e-8, 0.5, 0.25, 0.25 - 1e-8], service_level=1
    ),
    "hardly any service": awkward([20], PATHS, service_level=1e-9),
    "nothing to make": awkward([0], [[0, 0], [0, 0]]),
}
