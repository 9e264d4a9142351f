"""Download and restore the whole workspace."""

from datetime import date

import streamlit as st

from slscc_core.common.words import counted
from slscc_core.storage.backup import Backup
from slscc_core.storage.database import LOCAL, keep_days
from slscc_ui.session import state

_RESTORED = "backup.restored"  # counts, so that each restore leaves an empty uploader


def backup_panel() -> None:
    """Draw the folded panel that downloads the workspace as one file, and takes such a file back."""
    workspace = state.workspace()
    with st.expander("Back up or restore all your work", key="backup"):
        download, restore = st.columns(2, gap="large")
        download.markdown(
            "One file holds the working case, its undo history, the saved cases and the catalogue."
        )
        if workspace.owner != LOCAL:
            kept = f" Work is deleted after {counted(keep_days(), 'day')} without one." * bool(keep_days())
            download.caption(
                "This server knows you only by a cookie, which Safari drops after seven days without a visit."
                + kept
            )
        download.download_button(
            "Download workspace",
            lambda: workspace.backup().to_bytes(),
            f"slscc-workspace-{date.today()}.zip",
            "application/zip",
            icon=":material/download:",
            on_click="ignore",
        )
        key = f"backup.file.{st.session_state.get(_RESTORED, 0)}"
        restore.file_uploader("Restore a workspace", "zip", key=key, on_change=_restore, args=[key])
        restore.caption(
            "Your saved cases stay, and Undo brings back the working case. The catalogue is replaced."
        )


def _restore(key: str) -> None:
    if (file := st.session_state[key]) is None:
        return
    restored = st.session_state.get(_RESTORED, 0) + 1
    with state.reported():
        backup = Backup.from_bytes(file.getvalue())
        state.restore(backup)
        saved = sum(case.shelf == "saved" for case in backup.cases)
        st.toast(f"Restored the workspace, with {counted(saved, 'saved case')}.")
    st.session_state[_RESTORED] = restored
