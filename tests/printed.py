"""The paper's formulations row by row, slips and all. It shares no code with the product."""

from itertools import product

import cvxpy as cp


def span(first, last):
    """The paper's [a, b]."""
    return range(first, last + 1)


class Printed:
    """A case without initial stock in the paper's symbols, periods counted from 1."""

    def __init__(self, case, boolean=True):
        self.T, self.p, self.eps = case.horizon, case.firm_periods, 1 - case.service_level
        self.omega, self.prob = range(len(case.weights)), case.weights
        self.d = [[0, *row] for row in case.demand]
        costs = (case.unit_cost, case.setup_cost, case.holding_cost)
        self.alpha, self.beta, self.h = ([0, *cost, 0] for cost in costs)
        domain = {"boolean": True} if boolean else {"bounds": [0, 1]}
        self.y, self.z = cp.Variable(self.T + 1, **domain), cp.Variable(len(self.omega), **domain)
        self.x, self.s = cp.Variable(self.T + 1, nonneg=True), cp.Variable(self.p + 1, nonneg=True)
        self.sj = cp.Variable((len(self.omega), self.T + 1), nonneg=True)
        self.later = span(self.p + 1, self.T)

    def setups(self, first, last):
        return sum(self.y[k] for k in span(first, last))

    def D(self, j, i):
        return sum(self.d[j][t] for t in span(self.p + 1, i))

    def firm_rows(self, first):
        """(22) and (23)."""
        d, p, rows = self.d, self.p, [self.s[0] == 0]
        for i, tau in product(span(first, p), self.omega):
            for nu in span(i + 1, self.T):
                terms = (
                    d[tau][t] * (1 - self.setups(i + 1, t) - (t > p) * self.z[tau]) for t in span(i + 1, nu)
                )
                rows.append(self.s[i] >= sum(terms))
        return rows

    def lot_rows(self):
        """(24)."""
        rows = []
        for i, tau in product(self.later, self.omega):
            before = self.s[self.p] if i == self.p + 1 else self.sj[tau, i - 1]
            for nu in span(i, self.T):
                terms = (
                    self.d[tau][t] * (self.y[i] - self.setups(i + 1, t) - self.z[tau]) for t in span(i, nu)
                )
                rows.append(self.x[i] >= sum(terms) - before)
        return rows

    def stock_rows(self, mended):
        """(25)."""
        z, rows = self.z, []
        for i, tau, j in product(self.later, self.omega, self.omega):
            for nu in span(i if mended else i + 1, self.T):
                ahead = sum(
                    self.d[tau][t] * (1 - self.setups(i + 1 if mended else i, t) - z[tau] - z[j])
                    for t in span(i + 1, nu)
                )
                rows.append(
                    self.sj[j, i] >= self.D(tau, i) * (1 - z[tau] - z[j]) + ahead - self.D(j, i) * (1 - z[j])
                )
        return rows

    def tying_rows(self):
        """Repair 3."""
        most, rows = max(map(sum, self.d)), []
        for i, j in product(self.later, self.omega):
            supply = self.s[self.p] + sum(self.x[t] for t in span(self.p + 1, i))
            rows += [
                supply >= self.D(j, i) * (1 - self.z[j]),
                self.sj[j, i] >= supply - self.D(j, i) - most * self.z[j],
                self.x[i] <= most * self.y[i],
            ]
        return rows

    def firm_cost(self):
        """Set-ups, and the firm periods with x eliminated, but for what s_p saves in period p + 1."""
        a, h = self.alpha, self.h
        stock = sum((a[i] + h[i] - (i < self.p) * a[i + 1]) * self.s[i] for i in span(1, self.p))
        return stock + sum(self.beta[i] * self.y[i] for i in span(1, self.T))

    def firm_constant(self):
        return sum(self.alpha[i] * self.d[0][i] for i in span(1, self.p))


def least(cost, rows):
    return cp.Problem(cp.Minimize(cost), rows).solve(solver=cp.HIGHS)


def n_slscc(case, repairs=()):
    m = Printed(case)
    rows = m.firm_rows(0 if 1 in repairs else 1) + m.lot_rows() + m.stock_rows(2 in repairs)
    rows += [m.prob @ m.z <= m.eps + 1e-9, *(m.tying_rows() if 3 in repairs else [])]
    later = sum(m.alpha[i] * m.x[i] + m.h[i] * (m.prob @ m.sj[:, i]) for i in m.later)
    return least(m.firm_cost() + m.firm_constant() + later, rows)


def c_subproblem(case, covered, whole_constant=True):
    """The LP of (51) to (62) with repairs 1 and 2, for J₁ = `covered` and every other scenario left free.

    When J₁ holds all scenarios, it is the S-subproblem (37) to (40).
    """
    m = Printed(case, boolean=False)
    mass, envelope = sum(m.prob[j] for j in covered), [max(m.D(j, i) for j in covered) for i in span(0, m.T)]
    delta = [m.d[0][t] if t <= m.p else envelope[t] - envelope[t - 1] for t in span(0, m.T)]

    def ahead(i, nu, waived=0):
        return sum(delta[t] * (1 - m.setups(i + 1, t) - waived) for t in span(i + 1, nu))

    rows = m.firm_rows(0) + m.stock_rows(True) + [m.prob @ m.z <= m.eps, m.z[covered] == 0]
    rows += [m.s[i] >= ahead(i, nu) for i in span(0, m.p) for nu in span(i + 1, m.T)]
    for i, j in product(m.later, m.omega):
        left = (envelope[i] - m.D(j, i)) * (1 - m.z[j])
        rows += [m.sj[j, i] >= left + ahead(i, nu, m.z[j]) for nu in span(i, m.T)]
    cost = m.firm_cost() - m.alpha[m.p + 1] * m.s[m.p] + whole_constant * m.firm_constant()
    for i, j in product(m.later, m.omega):
        cost += m.prob[j] * m.h[i] * m.sj[j, i]
        if j in covered:
            cost += m.prob[j] / mass * ((m.alpha[i] - m.alpha[i + 1]) * m.sj[j, i] + m.alpha[i] * m.d[j][i])
    return least(cost, rows)
