"""Spend what is left of the risk budget. With unequal probabilities, rounding seldom uses all of it."""

import numpy as np

from slscc_core.common.arrays import Floats, Ints, Mask
from slscc_core.methods.jit import Kernel
from slscc_core.methods.lot_path.network import Network

CANDIDATES = 31  # on each side, so that a choice among them fits in one integer
BUCKETS = 2048


def exchanged(net: Network, given_up: Mask, supply: Floats, unspent: float, wanted: float) -> Mask | None:
    """A set to give up that saves more holding on the same supply; None if it cannot save `wanted`."""
    covered = net.by_saving[~given_up[net.by_saving]][:CANDIDATES]
    carried = net.holding @ (supply - net.level[:, -1])
    price = net.saving[covered[0]] + carried
    if unspent * price <= max(wanted, 0):
        return None
    met_anyway = given_up.copy()
    met_anyway[net.ranked[net.level > supply[:, None]]] = False
    spare = net.by_saving[met_anyway[net.by_saving]][::-1][:CANDIDATES]
    # Taking turns keeps the running weight near zero, where the buckets are.
    turns = np.concatenate([np.arange(len(spare)), np.arange(len(covered))]).argsort(kind="stable")
    candidates = np.concatenate([spare, covered])[turns]
    change = np.where(given_up[candidates], -1, 1) * net.weight[candidates]
    loss = change * (net.saving[covered[0]] - net.saving[candidates])
    losses, changes = np.full(BUCKETS, np.inf), np.zeros(BUCKETS)
    choices = np.zeros(BUCKETS, np.int64)
    _combine(change, loss, 4 * float(np.abs(change).max()) / BUCKETS, losses, changes, choices)
    choice = choices[np.where(changes <= unspent, price * changes - losses, -np.inf).argmax()]
    better = given_up.copy()
    better[candidates] ^= (choice >> np.arange(len(candidates))) & 1 == 1
    return better if choice else None


@Kernel
def _combine(
    change: Floats, loss: Floats, width: float, losses: Floats, changes: Floats, choices: Ints
) -> None:
    """For each bucket of total change in weight, the choice of candidates that loses least."""
    losses[BUCKETS // 2] = 0.0
    for i in range(len(change)):
        for n in range(BUCKETS):
            old = BUCKETS - 1 - n if change[i] > 0 else n  # so that no candidate is used twice
            if losses[old] == np.inf:
                continue
            total = changes[old] + change[i]
            new = int(total / width + BUCKETS // 2 + 0.5)
            if 0 <= new < BUCKETS and losses[old] + loss[i] < losses[new]:
                losses[new], changes[new], choices[new] = losses[old] + loss[i], total, choices[old] | 1 << i
