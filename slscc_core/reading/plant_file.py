"""Plant files: JSON, format 1."""

from os import PathLike

from slscc_core.plant.model import Plant
from slscc_core.reading.case_file import json_in, text_of
from slscc_core.reading.options import reading_from
from slscc_core.reading.raw import limits


def read_plant(path: str | PathLike[str]) -> Plant:
    """Read a plant file.

    Args:
        path: A JSON file as docs/plant.md describes, in any common encoding.

    Raises:
        InputError: The file is missing or faulty. The message names the place and the cure.

    Example:
        >>> len(read_plant("sample_data/sawmill.json").items)
        4
    """
    with reading_from(str(path)):
        return Plant.from_dict(json_in(text_of(limits.file_bytes(path))))
