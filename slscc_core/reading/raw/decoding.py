"""Bytes to text."""

import codecs
import re
import unicodedata

from slscc_core.reading.options import Log, ReadError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Each Latin code page, commonest first, with the alphabets written in it.
_WESTERN = ("äöüß", "àâçéèêëîïôùûœ", "áéíñóúü", "àèéìòù", "áàâãçéêíóôõú", "åäöæøé")
_LATIN = {
    "cp1252": _WESTERN,
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžľô", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
    "cp1254": ("çğıöşüİ",),
}
_OTHER = ("cp1251", "cp1253", "cp932", "gb18030", "big5", "cp949", "cp1255", "cp1256")
# In East Asian code pages, a letter's second byte may be a sign of ASCII.
_WORD = re.compile(rb"[A-Za-z]{0,20}(?:[\x80-\xff]+[@-~]?[A-Za-z]*)+")
_SIGNS = "€£°²³µ§«»–—’‘“”…×®™ºª\u00a0"
CODE_PAGES = (*_LATIN, *_OTHER, "cp866", "koi8_r", "cp1257", "cp874", "euc_jp")
GUESSED = "The text is not Unicode."  # how the note on a guessed code page begins
_OFFERED = ("utf-8", "utf-16", *CODE_PAGES)


def decode(data: bytes, log: Log) -> str:
    """The text of a file, in the encoding that is given, marked or worked out. Binary data is refused."""
    encoding = log.options.encoding or _marked(data)
    log.chose("encoding", encoding or "utf-8", _OFFERED)
    text = _decoded(data, encoding) if encoding else _unmarked(data, log)
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text[:2000].rstrip("\x00"))) > max(3, len(text[:2000]) / 20):
        raise ReadError("this is not text or a workbook. Save it as CSV or XLSX.")
    text = text.replace("\ufeff", "").replace("\x00", "").rstrip("\x1a")
    if text.startswith("```"):  # copied with its Markdown fence
        text = re.sub(r"(?m)^```\w*(?=\r?$)", "", text)
    return unicodedata.normalize("NFC", text)


def _unmarked(data: bytes, log: Log) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        near = data[max(0, error.start - 100_000) : error.start + 100_000].decode(errors="replace")
    if near.count("\ufffd") < len(re.findall(r"[\xc0-\xff]", near)):
        log.note("The text mixes UTF-8 with cp1252. Each letter is read in the one that fits.")
        escaped = data.decode(errors="surrogateescape")
        return re.sub(
            "[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), escaped
        )
    encoding = _code_page(data)
    text = data.decode(encoding, errors="replace")
    start = next(re.finditer(r"[^\x00-\x7f]|\Z", text)).start()
    word = re.search(r"\w*[^\x00-\x7f]\w*", text[max(0, start - 20) : start + 20])
    log.note(f"{GUESSED} It is read as {encoding}, which gives {word and word[0]!r}.")
    log.chose("encoding", encoding, _OFFERED)
    return text


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        problem = f"line {line} is not valid {encoding}. Save the file as UTF-8 or choose its encoding."
    except (LookupError, ValueError):
        problem = f"the encoding {encoding!r} is unknown. Use one such as utf-8 or cp1252."
    raise ReadError(problem, "encoding")


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else None


def _code_page(data: bytes) -> str:
    """A table has too few words for statistical detection to tell Latin code pages apart; alphabets can."""
    start = max(0, next(re.finditer(rb"[\x80-\xff]", data)).start() - 20)
    sample = data[start : start + 200_000]
    words = b" ".join(dict.fromkeys(_WORD.findall(sample)))
    fit = {page: _fit(words.decode(page, errors="replace"), letters) for page, letters in _LATIN.items()}
    best = max(fit, key=lambda page: fit[page] + 0.15 * (page == "cp1252"))
    if fit[best] > 0.75 and not re.search(rb"[\x80-\xff]{4}|([\x80-\xff]\S){4}", words):
        return best
    from charset_normalizer import from_bytes  # slow to import and seldom needed

    match = from_bytes((words + b" ") * 5, cp_isolation=[best, *_OTHER]).best()
    return best if match is None else match.encoding


def _fit(text: str, alphabets: tuple[str, ...]) -> float:
    """The share of the letters beyond ASCII that one alphabet explains."""
    special = [letter for letter in text if letter > "\x7f"]
    inside_words = len(re.findall(r"[a-z][À-ÞŠŽŒŸ]|[A-Za-z][€£§…“”«»™®][a-z]", text))
    explained = max(
        sum(letter in known or letter.lower() in known for letter in special)
        for known in (alphabet + _SIGNS for alphabet in alphabets)
    )
    return (explained - inside_words) / len(special)
