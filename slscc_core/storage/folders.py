"""Where the dashboard's scripts and the samples are: in the checkout, or inside an installed wheel."""

from pathlib import Path

_BESIDE = Path(__file__).resolve().parents[2]
ROOT = _BESIDE / "slscc_site" if (_BESIDE / "slscc_site").is_dir() else _BESIDE
SAMPLES = ROOT / "sample_data"
