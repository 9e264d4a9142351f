"""Standard output and error that no character and no closed pipe can crash."""

import codecs
import errno
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

from slscc_core.common.errors import SlsccError

_PLAIN = {"−": "-", "–": "-", "·": "-", "×": "x", "…": "...", "≤": "<=", "≥": ">=", "→": "->", "±": "+/-"}


def _spell(error: UnicodeError) -> tuple[str, int]:
    """A sign that the encoding lacks becomes its ASCII form, and a letter its escape."""
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start]
    return _PLAIN.get(missing) or ascii(missing)[1:-1], error.start + 1


codecs.register_error("slscc.spell", _spell)


class _Stream:
    """A text stream that drops what nobody reads, so that the command still writes its files."""

    def __init__(self, stream: TextIO | None, essential: bool) -> None:
        self._stream = stream or io.StringIO()  # None if it was closed at the start
        self._essential = essential

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        encoding = self._stream.encoding or "utf-8"
        with self._guarded():
            self._stream.write(codecs.encode(text, encoding, "slscc.spell").decode(encoding))
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.write(line)

    def flush(self) -> None:
        with self._guarded():
            self._stream.flush()

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # What is left in the buffer would fail once more when Python ends.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())
            # A reader such as `head` has seen enough. Windows reports that as an invalid argument.
            closed = error.errno == errno.EPIPE or (error.errno == errno.EINVAL and sys.platform == "win32")
            if self._essential and not closed:
                raise SlsccError(f"cannot write the output: {error.strerror}. Send it elsewhere.") from None


@contextmanager
def forgiving_streams() -> Iterator[None]:
    """Guard all that the block prints. Output that is lost for another reason is a `SlsccError`."""
    output: Any = _Stream(sys.stdout, essential=True)
    errors: Any = _Stream(sys.stderr, essential=False)
    with redirect_stdout(output), redirect_stderr(errors):
        yield
