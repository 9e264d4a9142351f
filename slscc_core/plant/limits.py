"""How large a plant may be. Past a limit it is refused before its memory is spent."""

from slscc_core.common.errors import InputError

MAX_ITEMS = 5_000
MAX_RESOURCES = 100
MAX_PERIODS = 120
MAX_ITEM_PERIODS = 100_000
MAX_RESOURCE_PERIODS = 2_600
MAX_CELLS = 30_000_000  # scenarios times periods, over all items


def check_plant_size(items: int, resources: int, periods: int) -> None:
    """Refuse a plant with too many items, resources or periods."""
    split = "Split the plant into parts that share no resource"
    for count, most, what, cure in (
        (items, MAX_ITEMS, "items", split),
        (resources, MAX_RESOURCES, "resources", "Leave out those that are never full"),
        (periods, MAX_PERIODS, "periods", "Shorten the horizon or use longer periods"),
        (items * periods, MAX_ITEM_PERIODS, "items × periods", f"{split}, or shorten the horizon"),
        (
            resources * periods,
            MAX_RESOURCE_PERIODS,
            "resources × periods",
            f"{split}, or shorten the horizon",
        ),
    ):
        if count > most:
            raise InputError(f"{count:,} {what} are above a plant's limit of {most:,}. {cure}.")


def check_cells(cells: int) -> None:
    """Refuse a plant whose items hold too many scenarios together."""
    if cells > MAX_CELLS:
        raise InputError(
            f"the items' scenarios × periods are above a plant's limit of {MAX_CELLS:,}. "
            "Use fewer scenarios, or split the plant."
        )
