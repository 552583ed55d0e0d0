"""Everything in a text that is not a number: comments, titles, brackets, quotes and separators.

Each step checks one of them and overwrites it with spaces. So an offset keeps its meaning for
messages, and what is left is as quick to read as a clean file.
"""

from __future__ import annotations

import re

from ntt._text.source import Text, notify, quoted

# A spreadsheet's error value, such as #N/A, stands for a missing number and is no comment.
_COMMENT = re.compile(r"#(?<![^\s,;]#)(?!N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!).*")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
# The minus sign of typesetting, and the full-width forms that East Asian keyboards give.
_TO_ASCII = {0x2212: ord("-"), 0x3000: ord(" "), **{0xFEE0 + c: c for c in range(0x21, 0x7F)}}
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
    content = _COMMENT.sub(_blank, text.content)
    if not content.isascii():
        content = content.translate(_TO_ASCII)
    if "```" in content:
        content = _FENCE.sub(_blank, content)
    titles: list[re.Match[str]] = []
    for line in _LINE.finditer(content):
        if line[0] == '""':  # a blank row of one column: above a title, or else an empty cell
            continue
        if not _is_title(line[0], topmost=not titles):
            break
        titles.append(line)
    else:
        return content  # no numbers follow, so the first word is the fault to report
    end = titles[-1].end() if titles else 0
    headings = [title for title in titles if title[0].strip(",; \t")]
    if headings and 1 < _columns(headings[-1][0]) == _columns(line[0]):  # noqa: SIM102
        if _LINE.search(content, line.end()):
            cause = "the heading names several columns: save the one that you want by itself"
            raise text.fault(headings[-1].start(), cause)
    for heading in headings:
        notify(f"{text.position(heading.start())}: skipped the heading {quoted(heading[0])}")
    return re.sub(r".+", _blank, content[:end]) + content[end:]


def cells(text: Text) -> str:
    """The text with nothing but spaces and line feeds between its cells."""
    content = _without_brackets(text, _COMPLEX.sub(r" \1 ", body(text)))
    if '"' in content or "'" in content:
        content = _QUOTED.sub(r" \2 ", content)
        other = re.search(r'"[^"\n]*"', content)
        if other:
            fault = (
                "may group digits: write it without commas"
                if "," in other[0]
                else "is not a number"
            )
            raise text.fault(other.start(), f"the cell {quoted(other[0])} {fault}")
    content = _EMPTY_ROW.sub(_blank, content)
    empty = _EMPTY_CELL.search(content) or _LEADING_SEPARATOR.search(content)
    if empty:
        raise text.fault(empty.end() - 1, "a cell is empty: write 0, or remove the separator")
    _refuse_grouped_digits(text, content)
    filled = content.rstrip()
    if filled.endswith((",", ";")):
        notify(f"{text.position(len(filled) - 1)}: ignored a separator with nothing after it")
    for separator in ",;\t":
        content = content.replace(separator, " ")
    return re.sub(r"[^\S \n]", " ", content)


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _columns(line: str) -> int:
    return len(re.split(r"[,;\t]", line.strip(",; \t")))


def _is_title(line: str, topmost: bool) -> bool:
    """A title starts with a word and is mostly words. "x 1 2 3" is data with a stray word."""
    first, opening = _TITLE_CELL.search(line), _OPENING.match(line)
    if not first:
        return _EMPTY_ROW.match(line) is not None
    if _NUMERIC.match(first[0]) or (opening and opening.end()) or re.search(r"=\s*[(\[{]", line):
        return False
    parts = _TITLE_CELL.findall(line)
    numbers = sum(bool(re.fullmatch(r"[-+]?[\d.]*\d", part)) for part in parts)
    # "Run 3" will do at the top, but under a heading "about 3" is a cell.
    return 2 * numbers < len(parts) + topmost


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
    doubtful = None if content.isascii() else _SPACED_THOUSANDS.search(content)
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
