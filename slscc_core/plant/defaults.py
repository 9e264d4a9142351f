"""When a plant's solve stops unless told otherwise. No imports, so that `--help` can quote them."""

GAP = 0.002
TIME_LIMIT = 60.0
