"""A whole workspace as one ZIP file.

`workspace.json` lists the cases and the blobs. Large parts and blobs are in `data/`, named by their digest.
"""

import io
import json
import zipfile
import zlib
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple, Self

from slscc_core.common.errors import InputError
from slscc_core.storage.packing import DAMAGE, PackedCase, digest

FORMAT = 1
MAX_UNPACKED = 1_000_000_000
MAX_CASES = 300
_INDEX = "workspace.json"
_SHELVES = ("current", "undo", "redo", "saved")
_CURE = "Choose a file that Download workspace has made."


class ShelvedCase(NamedTuple):
    """A packed case, with its shelf and its name there."""

    shelf: str
    name: str
    packed: PackedCase


@dataclass(frozen=True)
class Backup:
    """All of one owner's cases, oldest first, and blobs. It does not say who the owner is."""

    cases: list[ShelvedCase]
    blobs: dict[str, bytes]

    def to_bytes(self) -> bytes:
        """The ZIP file."""
        files: dict[str, bytes] = {}

        def filed(named: dict[str, bytes]) -> dict[str, str]:
            digests = {name: digest(data) for name, data in named.items()}
            files.update({digests[name]: data for name, data in named.items()})
            return digests

        cases = [
            {"shelf": shelf, "name": name, "body": packed.body, "parts": filed(packed.parts)}
            for shelf, name, packed in self.cases
        ]
        index = {"format": FORMAT, "cases": cases, "blobs": filed(self.blobs)}
        target = io.BytesIO()
        with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr(_INDEX, json.dumps(index, indent=1))
            for key, data in files.items():
                archive.writestr(f"data/{key}", data)
        return target.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """The backup in a ZIP file. Any other file is an `InputError`."""
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                return cls(*_contents(archive))
        except InputError:
            raise
        except (*DAMAGE, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError):
            raise InputError(f"This file is no workspace, or is damaged. {_CURE}") from None


def _contents(archive: zipfile.ZipFile) -> tuple[list[ShelvedCase], dict[str, bytes]]:
    _check_size(sum(entry.file_size for entry in archive.infolist()))
    # Safari unpacks a download, and packing it again puts all in a folder.
    (folder,) = [name.removesuffix(_INDEX) for name in archive.namelist() if name.split("/")[-1] == _INDEX]

    @cache
    def read(name: str) -> bytes:
        entry = archive.getinfo(folder + name)
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(name)  # the others unpack without a limit
        with archive.open(entry) as stream:
            return stream.read(entry.file_size)

    def fetched(digests: Any) -> dict[str, bytes]:
        named = {_text(name): read(f"data/{key}") for name, key in digests.items()}
        _check_size(sum(map(len, named.values())))
        if any(digest(named[name]) != key for name, key in digests.items()):
            raise ValueError(digests)
        return named

    index = json.loads(read(_INDEX))
    if index["format"] > FORMAT:
        raise InputError(
            f"This workspace has format {index['format']}, newer than format {FORMAT} that this SLSCC reads. "
            "Upgrade SLSCC to open it."
        )
    if len(index["cases"]) > MAX_CASES or any(case["shelf"] not in _SHELVES for case in index["cases"]):
        raise ValueError(_INDEX)
    cases = [
        ShelvedCase(
            case["shelf"], _text(case["name"]), PackedCase(_text(case["body"]), fetched(case["parts"]))
        )
        for case in index["cases"]
    ]
    return cases, fetched(index["blobs"])


def _text(value: Any) -> str:
    """Raises for all that SQLite would not take as text."""
    return str.encode(value).decode()


def _check_size(size: int) -> None:
    if size > MAX_UNPACKED:
        raise InputError(
            f"This workspace unpacks to more than {MAX_UNPACKED / 1e6:,g} MB, which is the limit. "
            "Delete some large cases and download it again."
        )
