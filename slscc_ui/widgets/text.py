"""Keep users' text as text in widgets, which read their labels as Markdown."""

import re

_MARKUP = re.compile(r"[\\`*_{}\[\]<>#|~$&!:=+-]|(?<=^\d)[.)]|(?<=^\d\d)[.)]")
# Emoji codes, links and arrows are found after escapes are undone; an invisible joiner breaks them up.
_LATE = re.compile(r":(?=\S)|@|www(?=\.)|-(?=[->])|<(?=[-=])|[>~](?==)", re.IGNORECASE)


def literal(text: str) -> str:
    """The text on one line, escaped so that Streamlit's Markdown shows it as it is."""
    joined = _LATE.sub(lambda match: match[0] + "\u2060", " ".join(str(text).split()))
    return _MARKUP.sub(lambda match: "\\" + match[0], joined)
