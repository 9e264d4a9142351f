"""The user's data folder."""

import os
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    """The folder for the user's data: `SLSCC_DATA` if it is set, else the system's usual place."""
    return Path(os.environ.get("SLSCC_DATA") or platformdirs.user_data_dir("slscc", appauthor=False))
