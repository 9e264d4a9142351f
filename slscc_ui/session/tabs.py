"""What browser tabs have running, kept while a tab may still come back.

Streamlit's session caches are cleared by every dropped connection, and its session state tells nobody when
it ends. So the tabs are kept here, and a thread looks for those that have gone.
"""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from slscc_ui.session import visitor
from slscc_ui.session.workers import shared_pool

T = TypeVar("T")
AWAY_SECONDS = 120  # as long as Streamlit keeps the session
AWAY_SECONDS_IF_CROWDED = 15


@dataclass
class _Tab(Generic[T]):
    owner: str
    value: T
    opened: float
    seen: float  # when it was last known to be connected


class TabStore(Generic[T]):
    """A value for each tab, made by `create` and handed to `release` once the tab has gone."""

    def __init__(self, create: Callable[[], T], release: Callable[[T], None]) -> None:
        self._create, self._release = create, release
        self._tabs: dict[str, _Tab[T]] = {}
        self._lock = threading.Lock()
        self._watcher = threading.Thread(target=self._watch, daemon=True)

    def mine(self) -> T:
        """The value of the tab whose page is running."""
        context = get_script_run_ctx()
        with self._lock:
            if self._watcher.ident is None:
                self._watcher.start()
        return self.of(context.session_id if context else "", visitor.owner(), time.monotonic())

    def of(self, session: str, owner: str, now: float) -> T:
        """The value of a session, which is connected `now`."""
        with self._lock:
            if session not in self._tabs:
                self._tabs[session] = _Tab(owner, self._create(), now, now)
            self._tabs[session].seen = now
            return self._tabs[session].value

    def sweep(self, is_connected: Callable[[str], bool], now: float, crowded: bool) -> None:
        """Release the tabs that were away too long, or refreshed: their owner has opened another since."""
        patience = AWAY_SECONDS_IF_CROWDED if crowded else AWAY_SECONDS
        with self._lock:
            last_opened = {tab.owner: tab.opened for tab in self._tabs.values()}
            for session, tab in list(self._tabs.items()):
                if is_connected(session):
                    tab.seen = now
                elif now - tab.seen > patience or last_opened[tab.owner] > tab.seen:
                    self._release(self._tabs.pop(session).value)

    def _watch(self) -> None:
        while True:
            time.sleep(1)
            if runtime.exists():
                self.sweep(
                    runtime.get_instance().is_active_session, time.monotonic(), shared_pool().is_crowded
                )
