"""The model in typeset mathematics, and N-SLSCC as it is printed, repaired and lifted."""

from pathlib import Path

from slscc_ui.widgets.layout import roomy_columns

_VERSIONS = {"As printed": "printed.md", "Repaired": "repairs.md", "Lifted": "lifted.md"}


def model_view() -> None:
    """Show the written model beside the chosen version of N-SLSCC."""
    model, versions = roomy_columns("model", 2, gap="large")
    model.markdown(_text("model.md"))
    versions.markdown("### N-SLSCC")
    for tab, name in zip(versions.tabs(list(_VERSIONS)), _VERSIONS.values(), strict=True):
        tab.markdown(_text(name))


def _text(name: str) -> str:
    return (Path(__file__).parent / name).read_text(encoding="utf-8")
