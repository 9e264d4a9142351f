"""Compressed files and archives, unpacked no further than the limit."""

import gzip
import io
import zipfile
import zlib
from pathlib import PurePosixPath
from typing import IO

from slscc_core.reading.options import Log, Question, ReadError
from slscc_core.reading.raw import limits

ZIP, GZIP, OLD_EXCEL, PARQUET = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0", b"PAR1"
_WORKBOOK_PARTS = {"[content_types].xml", "xl/workbook.xml", "content.xml"}
_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet", ".gz")
_DEEPEST = 2  # such as a .csv.gz in a .zip


def is_plain(data: bytes) -> bool:
    """Whether the bytes are not packed in any way, so that their length tells how long reading takes."""
    return not data.startswith((ZIP, GZIP, OLD_EXCEL, PARQUET))


def unpacked(data: bytes, log: Log) -> tuple[bytes, str | None]:
    """The file inside a .gz or a .zip, and its name in the archive. Any other file is returned as it is."""
    member = None
    try:
        for _ in range(_DEEPEST + 1):
            if data.startswith(GZIP):
                data = _limited(gzip.GzipFile(fileobj=io.BytesIO(data)))
            elif data.startswith(ZIP) and not _is_workbook(archive := zipfile.ZipFile(io.BytesIO(data))):
                member = _member(archive, log)
                limits.check(archive.getinfo(member).file_size, limits.MAX_BYTES, "unpacked bytes")
                data = _limited(archive.open(member))
            else:
                return data, member
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError):
        raise ReadError("the file is damaged or cut short. Save or pack it again.") from None
    except RuntimeError:
        raise ReadError("the archive has a password. Unpack it first.") from None
    raise ReadError("the archive holds further archives. Unpack it first.")


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    return not _WORKBOOK_PARTS.isdisjoint(map(str.lower, archive.namelist()))


def _limited(stream: IO[bytes] | gzip.GzipFile) -> bytes:
    data = io.BytesIO()
    with stream:
        while chunk := stream.read(8_000_000):
            if data.tell() + len(chunk) > limits.MAX_BYTES:
                raise ReadError(
                    f"its unpacked bytes are above the limit of {limits.MAX_BYTES:,}. "
                    "Split the file or leave out old data."
                )
            data.write(chunk)
    return data.getvalue()


def _member(archive: zipfile.ZipFile, log: Log) -> str:
    files = [part.filename for part in archive.infolist() if not part.is_dir()]
    files = [name for name in files if not PurePosixPath(name).name.startswith((".", "~$"))]
    tables = [name for name in files if name.lower().endswith(_TABLES)] or files
    if not tables:
        raise ReadError("the archive is empty. Pack the table again.")
    if log.options.sheet in files:
        tables = [str(log.options.sheet)]
    if len(tables) > 1:
        choices = {name: name for name in tables[:500]}
        raise Question("the archive holds several files. Which is meant?", "sheet", choices)
    if len(files) > 1:
        log.note(f"{tables[0]!r} is read from the archive.")
    return tables[0]
