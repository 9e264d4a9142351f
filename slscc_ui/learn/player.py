"""Grow a tree live, then replay its search move by move without solving again."""

import time
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from slscc_core.charts.choices import choices_chart
from slscc_core.charts.tree import tree_chart
from slscc_core.model.case import Case
from slscc_core.model.tree import Tree
from slscc_core.teaching import narration
from slscc_core.teaching.lesson import Lesson, grow_tree
from slscc_core.teaching.tree_layout import close_up, whole_tree
from slscc_ui.learn import node_panel
from slscc_ui.widgets.growing_tree import growing_tree
from slscc_ui.widgets.layout import roomy_columns
from slscc_ui.widgets.running import forget, run_job
from slscc_ui.widgets.steady_chart import steady_chart
from slscc_ui.widgets.text import literal

SLOT = "learn.tree"
PAUSES = {"Slow": 5.0, "Steady": 2.0, "Fast": 0.6}  # seconds on each move
_BADGES = {"New best plan": "blue", "Solved": "blue", "Prune": "violet", "Infeasible": "red", "Stop": "green"}


def _slider_key() -> str:
    return f"learn.step.{time.monotonic_ns()}"


@dataclass
class _Replay:
    tree: Tree
    move: int
    picked: int | None = None
    playing: bool = False
    moved: float = 0.0  # when
    # Any other move draws a new slider, so that the browser's old value is never taken for a drag.
    slider: str = field(default_factory=_slider_key)

    @property
    def last(self) -> int:
        return len(self.tree.moves) - 1

    @property
    def focus(self) -> int:
        return self.tree.focus(self.move) if self.picked is None else self.picked

    def go(self, move: int, playing: bool = False) -> None:
        self.move, self.picked, self.moved = min(max(move, 0), self.last), None, time.monotonic()
        self.playing = playing and self.move < self.last
        self.slider = _slider_key()

    def drag(self, key: str) -> None:
        self.go(st.session_state[key] - 1)
        self.slider = key

    def skip(self, moves: int) -> None:
        self.go(self.move + moves)

    def play_or_pause(self) -> None:
        self.go(0 if self.move == self.last else self.move, not self.playing)

    def pick(self, points: list[Any]) -> None:
        if numbers := [point["customdata"] for point in points if "customdata" in point]:
            self.picked, self.playing = int(numbers[0]), False


def tree_view(case: Case, lesson: Lesson) -> None:
    """Grow the case's search tree, and show it in a player that replays it move by move."""
    key = (case.fingerprint, lesson)
    live = partial(growing_tree, "learn.growing")
    result = run_job(SLOT, key, grow_tree, case, lesson, label="Searching", live=live)
    if result is None:
        return
    if result.shortfall:
        st.info(f"{literal(result.shortfall.message)} So there is no search to show.")
        return
    if result.tree is None or result.tree.ending == "cancelled":
        st.button("Search again", icon=":material/refresh:", on_click=forget, args=[SLOT])
    if result.tree is None:
        st.info("The search ended before its first node, so there is no tree to show.")
        return
    replay = st.session_state.get("learn.replay")
    if replay is None or replay.tree is not result.tree:
        replay = st.session_state["learn.replay"] = _Replay(result.tree, len(result.tree.moves) - 1)
    pause = PAUSES[st.session_state.get("learn.pace", "Steady")] if replay.playing else None
    with st.container(key="learn_player"):
        st.fragment(_player, run_every=pause)(case, replay, pause)


def _player(case: Case, replay: _Replay, pause: float | None) -> None:
    if pause and replay.playing and time.monotonic() - replay.moved > 0.6 * pause:
        replay.go(replay.move + 1, playing=True)
    wanted = PAUSES[st.session_state.get("learn.pace", "Steady")] if replay.playing else None
    if wanted != pause:
        st.rerun()  # only a run of the whole page sets the timer
    tree, move = replay.tree, replay.move
    with st.container(gap="xsmall"):
        _transport(replay)
        with st.container(key="learn_story"):
            title = narration.move_title(tree, move)
            story = literal(narration.move_story(case, tree, move))
            st.markdown(f":{_BADGES.get(title, 'gray')}-badge[{title}] {story}")
        left, right = roomy_columns("stage", [8, 3], gap="small")
        with left:
            _tree(case, replay)
        with right, st.container(gap="xsmall"):
            node_panel.bound_figures(tree.moves[move])
            node_panel.node_summary(case, tree, replay.focus, move)
    node_panel.details(case, tree, replay.focus, move)
    node_panel.bounds(tree, move)


def _transport(replay: _Replay) -> None:
    start, end = replay.move == 0, replay.move == replay.last
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="learn_transport"):
        _button("Start", "first_page", start, partial(replay.go, 0))
        _button("Back", "chevron_left", start, partial(replay.skip, -1), shortcut="Left")
        label, icon = ("Pause", "pause") if replay.playing else ("Play", "play_arrow")
        icon = f":material/{icon}:"
        st.button(label, key="learn.play", icon=icon, type="primary", width=92, on_click=replay.play_or_pause)
        _button("Next", "chevron_right", end, partial(replay.skip, 1), shortcut="Right")
        _button("End", "last_page", end, partial(replay.go, replay.last))
        st.slider(
            "Step",
            1,
            replay.last + 1,
            replay.move + 1,
            format=f"Step %d of {replay.last + 1}",
            label_visibility="collapsed",
            key=replay.slider,
            on_change=replay.drag,
            args=[replay.slider],
        )
        st.selectbox("Pace", list(PAUSES), 1, label_visibility="collapsed", width=110, **_kept("pace"))


def _kept(name: str) -> dict[str, Any]:
    """The player is off the page while a search runs."""
    return {"key": f"learn.{name}", "persist_state": "session"}


def _button(label: str, icon: str, disabled: bool, action: Any, shortcut: str | None = None) -> None:
    icon = f":material/{icon}:"
    st.button(label, key=f"learn.{label}", icon=icon, disabled=disabled, on_click=action, shortcut=shortcut)


def _tree(case: Case, replay: _Replay) -> None:
    tree, focus = replay.tree, replay.focus
    if tree.priced and (len(tree.nodes) == 1 or tree.nodes[1].born > replay.move):
        steady_chart("learn.chart", choices_chart(tree, replay.move, 440))
        st.caption("What is still open at the root, stage by stage. The arrow keys step.")
        return
    layout = whole_tree(tree, focus)
    is_large = not layout.labelled
    if is_large and st.session_state.get("learn.close_up"):
        layout = close_up(tree, focus)
    with st.container(key="labelled_tree" if layout.labelled else None):
        steady_chart("learn.chart", tree_chart(case, tree, layout, replay.move, focus), replay.pick)
    with st.container(horizontal=True, vertical_alignment="center"):
        folds, legend = " or a fold to open it" * bool(layout.folded), narration.tree_legend(tree)
        st.caption(f"Click a node to inspect it{folds}. {legend * layout.labelled} The arrow keys step.")
        if is_large:
            st.toggle("Close-up with names", **_kept("close_up"))
