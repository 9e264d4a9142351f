"""Record SCIP's own search tree through an event handler."""

import math
from collections.abc import Sequence

import numpy as np
import pyscipopt

from slscc_core.common.arrays import Ints
from slscc_core.methods.journal import Journal
from slscc_core.methods.paper.rounding import lower_limit
from slscc_core.model.evaluate import Evaluation
from slscc_core.model.tree import Action, Decision, Node, NodeStatus

_EVENT = pyscipopt.SCIP_EVENTTYPE
_LP = pyscipopt.SCIP_LPSOLSTAT


class Recorder(pyscipopt.Eventhdlr):
    """A SCIP event handler that writes SCIP's search into a journal.

    The tree starts at its root, so that a plan found in presolving has a place in it.
    """

    EVENTS = _EVENT.NODESOLVED | _EVENT.NODEFOCUSED | _EVENT.NODEDELETE | _EVENT.LPEVENT

    def __init__(self, journal: Journal, money: float, given_up: Ints, setup: Ints) -> None:
        self.journal, self.tree, self.money = journal, journal.tree, money
        self.columns = {"given_up": given_up, "setup": setup}
        self.focus = self.finder = self.tree.add(None, None, 0.0)
        self.open = {1: self.focus}  # by SCIP's node number
        self.dropped: list[Node] = []
        self.lp_status = _LP.NOTSOLVED
        self.error: BaseException | None = None

    def attach(self, model: pyscipopt.Model, variables: Sequence[pyscipopt.Variable]) -> None:
        """Listen to the model's search, with restarts and objective scaling switched off."""
        self.variables = {kind: [variables[c] for c in columns] for kind, columns in self.columns.items()}
        # A restart would throw the tree away, and scaling would hide what a node's bound is worth.
        model.setParams({"presolving/maxrestarts": 0, "estimation/restarts/restartpolicy": "n"})
        model.setParam("misc/scaleobj", False)
        model.includeEventhdlr(self, "tree", "records the search tree")

    def found(self, plan: Evaluation) -> None:
        """Log a plan at the node that SCIP is working on."""
        self._log_dropped()
        self.finder = self.focus
        self.journal.log_plan(self.focus, plan)

    def finish(self, bound: float) -> None:
        """Log the last pruned nodes, or raise the error that an event left. Call with SCIP's final bound."""
        if self.error:
            raise self.error
        self._log_dropped()
        root = self.tree.nodes[0]
        if root.status is NodeStatus.OPEN:
            root.bound = max(root.bound, bound)
            if self.journal.monitor.proven():
                self._close([root], NodeStatus.SOLVED)

    def eventinit(self) -> None:
        """Subscribe to SCIP's events, and note which z or y each transformed variable stands for."""
        self.model.catchEvent(self.EVENTS, self)
        self.meaning = {
            self.model.getTransformedVar(variable).name: (kind, index)
            for kind, variables in self.variables.items()
            for index, variable in enumerate(variables)
        }

    def eventexec(self, event: pyscipopt.scip.Event) -> None:
        """Record one event of the search. An error interrupts SCIP and is kept for `finish` to raise."""
        # SCIP also deletes the nodes that are still open when it frees the tree.
        if self.model.getStage() != pyscipopt.SCIP_STAGE.SOLVING:
            return
        try:
            self._handle(event)
        except BaseException as error:  # an exception that reaches SCIP aborts it
            self.error = error
            self.model.interruptSolve()

    def _handle(self, event: pyscipopt.scip.Event) -> None:
        kind = event.getType()
        if kind & _EVENT.LPEVENT:
            self._read_lp()
            return
        number = event.getNode().getNumber()
        # A root that is never branched on waits for `finish`, which knows its bound.
        if number not in self.open or (number == 1 and kind not in (_EVENT.NODEFOCUSED, _EVENT.NODEBRANCHED)):
            return
        if kind == _EVENT.NODEDELETE:
            self.dropped.append(self.open.pop(number))
            return
        self._log_dropped()
        if kind == _EVENT.NODEFOCUSED:
            self.focus, self.lp_status = self.open[number], _LP.NOTSOLVED
            # SCIP fails if its limit is lowered while it stores a solution, so this waits for a node.
            lower_limit(self.model, self.journal.monitor.cost / self.money)
        elif kind == _EVENT.NODEBRANCHED:
            self._branch(self.open.pop(number), event.getNode())
        else:
            self._close([self.open.pop(number)], self._status(kind))

    def _read_lp(self) -> None:
        self.lp_status = self.model.getLPSolstat()
        if self.lp_status == _LP.OPTIMAL:
            self.focus.z = np.clip([variable.getLPSol() for variable in self.variables["given_up"]], 0, 1)
            self._raise_bound(self.focus, self.model.getCurrentNode())

    def _raise_bound(self, node: Node, theirs: pyscipopt.scip.Node) -> None:
        """A node's own bound is on the presolved objective, which SCIP may have shifted."""
        if not self.model.isInfinity(abs(theirs.getLowerbound())):
            node.bound = max(node.bound, self.money * (theirs.getLowerbound() + self._offset()))

    def _offset(self) -> float:
        return float(self.model.getObjoffset(True) + self.model.getObjoffset(False))

    def _status(self, kind: int) -> NodeStatus:
        """Why a node was closed.

        SCIP calls every node that it cuts off infeasible; the LP's status tells why it did.
        """
        if kind == _EVENT.NODEFEASIBLE or self._holds_best_plan():
            return NodeStatus.SOLVED
        empty = self.lp_status == _LP.INFEASIBLE or math.isinf(self.journal.monitor.cost)
        return NodeStatus.INFEASIBLE if empty else NodeStatus.PRUNED

    def _holds_best_plan(self) -> bool:
        return self.finder is self.focus and self.journal.monitor.cost <= self.focus.bound * (1 + 1e-7)

    def _branch(self, node: Node, theirs: pyscipopt.scip.Node) -> None:
        self._raise_bound(node, theirs)
        if node.parent is None:
            self.journal.log(Action.RELAX, [node])
        children = []
        for child in self.model.getChildren():
            children.append(self.tree.add(node, self._decision(child), node.bound))
            self._raise_bound(children[-1], child)
            self.open[child.getNumber()] = children[-1]
        self.tree.settle(node, NodeStatus.BRANCHED)
        self.journal.log(Action.BRANCH, [node, *children])

    def _decision(self, child: pyscipopt.scip.Node) -> Decision | None:
        if not (branchings := child.getParentBranchings()):
            return None
        variable, _, side = (column[0] for column in branchings)
        kind, index = self.meaning.get(variable.name, ("other", 0))
        return Decision(kind, index, value=side == 0)  # type: ignore[arg-type]

    def _close(self, nodes: list[Node], status: NodeStatus) -> None:
        for node in nodes:
            # SCIP abandons an LP as soon as it passes the best plan's cost, so that is all that is known.
            least = {NodeStatus.INFEASIBLE: math.inf, NodeStatus.PRUNED: self.journal.monitor.cost}.get(
                status, 0.0
            )
            node.bound = max(node.bound, least)
            self.tree.settle(node, status)
        if nodes:
            self.journal.log(Action.CLOSE, nodes)

    def _log_dropped(self) -> None:
        """Nodes that a new plan removed from the queue get no event but their deletion."""
        self._close(self.dropped, NodeStatus.PRUNED)
        self.dropped = []
