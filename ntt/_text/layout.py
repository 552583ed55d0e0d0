"""Everything in a text that is not a number: comments, titles, brackets, quotes and separators.

Each step checks one of them and overwrites it with spaces. So an offset keeps its meaning for
messages, and what is left is as quick to read as a clean file.
"""

from __future__ import annotations

import re

from ntt._text.source import Text, notify, quoted

# A spreadsheet's error value, such as #N/A, stands for a missing number and is no comment.
_COMMENT = re.compile(r"#(?<![^\s,;]#)(?!N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!).*")
_LINE = re.compile(r"\S.*")
_TITLE_CELL = re.compile(r"""[^\s,;"'()\[\]{}]+""")
_NUMERIC = re.compile(r"[^\w]*\d|(?i:[-+#]?(nan|inf|infinity|n/?a|null|none|true|false)$)|#")
_OPENING = re.compile(r"\s*(?:(?:np\.|numpy\.)?array(?=\())?([\s(\[{]*)")
_BRACKET = re.compile(r"[(\[{}\])]")
_COMPLEX = re.compile(r"\(([^\s(),;]+[ij])\)")
_QUOTED = re.compile(r"""(?<![^\s,;])(["'])( *[^\s"',;]+ *)\1(?![^\s,;])""")
_EMPTY_ROW = re.compile(r"^[ \t]*[,;][ \t,;]*$", re.MULTILINE)
_EMPTY_CELL = re.compile(r"[,;]\s*[,;]|\t(?<=\S\t) *\t(?=[ \t]*\S)|\A\s*[,;]")
_LEADING_SEPARATOR = re.compile(r"\n[ \t]*[,;]")
_SPACED_THOUSANDS = re.compile(r"[\xa0\u2009\u202f](?<=\d.)\d{3}(?!\d)")
_ONE_NUMBER = re.compile(r"[-+]?(\d+,\d+([eE][-+]?\d+)?|\d{1,3}(,\d{3})+(\.\d*)?)")
_RUN = re.compile(r"[^\s;]+")


def body(text: Text) -> str:
    """The text without its comments and title lines."""
    content = _COMMENT.sub(_blank, text.content).replace("\u2212", "-")
    titles = []
    for line in _LINE.finditer(content):
        if not _is_title(line[0]):
            break
        titles.append(line)
    else:
        return content  # no numbers follow, so the first word is the fault to report
    for title in titles:
        if title[0].strip(",; \t"):
            notify(f"{text.position(title.start())}: skipped the heading {quoted(title[0])}")
    end = titles[-1].end() if titles else 0
    return re.sub(r".+", _blank, content[:end]) + content[end:]


def cells(text: Text) -> str:
    """The text with nothing but white space between its cells."""
    content = _without_brackets(text, _COMPLEX.sub(r" \1 ", body(text)))
    if '"' in content or "'" in content:
        content = _QUOTED.sub(r" \2 ", content)
    content = _EMPTY_ROW.sub(_blank, content)
    empty = _EMPTY_CELL.search(content) or _LEADING_SEPARATOR.search(content)
    if empty:
        raise text.fault(empty.end() - 1, "a cell is empty: write 0, or remove the separator")
    _refuse_grouped_digits(text, content)
    return content.replace(",", " ").replace(";", " ")


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _is_title(line: str) -> bool:
    """A title starts with a word and is mostly words. "x 1 2 3" is data with a stray word."""
    opening = _OPENING.match(line)
    first = _TITLE_CELL.search(line)
    if (opening and opening.end()) or (first and _NUMERIC.match(first[0])):
        return False
    numeric = [bool(_NUMERIC.match(cell)) for cell in _TITLE_CELL.findall(line)]
    return 2 * sum(numeric) <= len(numeric) and not re.search(r"=\s*[(\[{]", line)


def _without_brackets(text: Text, content: str) -> str:
    """Brackets may only enclose the whole sequence. Elsewhere they mean rows, or a minus sign."""
    opening = _OPENING.match(content)
    assert opening
    start, end = opening.end(), len(content)
    for bracket in "".join(opening[1].split()):
        closing = {"(": ")", "[": "]", "{": "}"}[bracket]
        end = len(content[:end].rstrip(" \t\n;")) - 1
        if end < start or content[end] != closing:
            raise text.fault(end, f"the numbers do not end with {closing!r}, to match {bracket!r}")
    inner = _BRACKET.search(content, start, end)
    if inner:
        cause = f"{inner[0]!r} is inside the sequence: write one flat list, or save a table as .npy"
        raise text.fault(inner.start(), cause)
    return re.sub(r".+", _blank, content[:start]) + content[start:end]


def _refuse_grouped_digits(text: Text, content: str) -> None:
    """Where something else separates the numbers, "1,234" may be one number or two."""
    doubtful = _SPACED_THOUSANDS.search(content)
    if doubtful:
        raise text.fault(doubtful.start(), "this space may group thousands: remove or retype it")
    if "," not in content or _RUN.fullmatch(content.strip()):
        return
    for run in _RUN.finditer(content):
        if "," in run[0]:
            if not _ONE_NUMBER.fullmatch(run[0]):
                return  # this comma separates, and so they all do
            doubtful = doubtful or run
    assert doubtful
    raise text.fault(
        doubtful.start(),
        f"{quoted(doubtful[0])} may be one number or several: put a space after a comma that "
        "separates, and write numbers without commas",
    )
