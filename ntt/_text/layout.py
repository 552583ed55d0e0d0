"""Everything in a text that is not a number: comments, titles, brackets, quotes and separators.

Each step checks one of them and overwrites it with spaces. So an offset keeps its meaning for
messages, and what is left is as quick to read as a clean file.
"""

from __future__ import annotations

import re

from ntt._text import doubts, notation, numerals
from ntt._text.notation import blank
from ntt._text.source import Text, notify, quoted

# A spreadsheet's error value, such as #N/A, stands for a missing number and is no comment.
_COMMENT = re.compile(r"#(?<![^\s,;]#)(?!N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!).*")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
# The minus sign of typesetting, and the full-width forms that East Asian keyboards give.
_TO_ASCII = {0x2212: ord("-"), 0x3000: ord(" "), **{0xFEE0 + c: c for c in range(0x21, 0x7F)}}
_LINE = re.compile(r"\S.*")
_TITLE_CELL = re.compile(r"""[^\s,;"'()\[\]{}]+""")
_NUMERIC = re.compile(r"[^\w]*\d|(?i:[-+#]?(nan|inf|infinity|n/?a|null|none|true|false)$)|#")
_OPENING = re.compile(r"[\s(\[{]*")
_PARTS_HEADING = re.compile(
    r"^[#\"' ]*re(?:al)?(?:\(\w+\)| part)?[\"' ]*([,;\t ])[\"' ]*im(?:ag(?:inary)?)?\b", re.I | re.M
)
_BRACKET = re.compile(r"[(\[{}\])]")
_QUOTED = re.compile(r"""(?<![^\s,;])(["'])( *[^\s"',;]+ *)\1(?![^\s,;])""")
_EMPTY_ROW = re.compile(r"^[ \t]*[,;][ \t,;]*$", re.MULTILINE)
_NOTED_HEADINGS = 20


def without_comments(text: Text) -> str:
    return _COMMENT.sub(blank, text.content)


def parts_separator(text: Text) -> str:
    """What stands between the words of a heading like "re,im". Nothing, if there is none."""
    heading = _PARTS_HEADING.search(text.content)
    return heading[1] if heading else ""


def body(text: Text, may_be_complex: bool = False) -> str:
    """The text without its comments, title lines and names of types."""
    content = without_comments(text)
    if not content.isascii():
        content = content.translate(_TO_ASCII)
    if "```" in content:
        content = _FENCE.sub(blank, content)
    content = notation.without_types(content)
    titles: list[re.Match[str]] = []
    for line in _LINE.finditer(content):
        if line[0] == '""':  # a blank row of one column: above a title, or else an empty cell
            continue
        if not _is_title(line[0], topmost=not titles):
            break
        if may_be_complex and _starts_with_unit(line, content):
            break
        titles.append(line)
    else:
        return content  # no numbers follow, so the first word is the fault to report
    end = titles[-1].end() if titles else 0
    headings = [title for title in titles if title[0].strip(",; \t")]
    if headings and 1 < _columns(headings[-1][0]) == _columns(line[0]):
        names_parts = may_be_complex and _columns(line[0]) == 2 and parts_separator(text)
        if _LINE.search(content, line.end()) and not names_parts:
            cause = "the heading names several columns: save the one that you want by itself"
            raise text.fault(headings[-1].start(), cause)
    for heading in headings[:_NOTED_HEADINGS]:
        notify(f"{text.position(heading.start())}: skipped the heading {quoted(heading[0])}")
    if len(headings) > _NOTED_HEADINGS:
        notify(f"{text.name}: skipped {len(headings) - _NOTED_HEADINGS} more lines of heading")
    return re.sub(r".+", blank, content[:end]) + content[end:]


def cells(text: Text, may_be_complex: bool = False) -> str:
    """The text with nothing but spaces and line feeds between its cells."""
    content = body(text, may_be_complex)
    if may_be_complex:
        content = notation.joined_complex(text, content)
    content = _without_brackets(text, content)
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
    content = _EMPTY_ROW.sub(blank, content)
    commas_separate = may_be_complex and parts_separator(text) == ","
    doubts.check_separators(text, content, commas_separate)
    filled = content.rstrip()
    if filled.endswith((",", ";")):
        notify(f"{text.position(len(filled) - 1)}: ignored a separator with nothing after it")
    for separator in ",;\t":
        content = content.replace(separator, " ")
    return re.sub(r"[^\S \n]", " ", content)


def _columns(line: str) -> int:
    return len(re.split(r"[,;\t]", line.strip(",; \t")))


def _is_title(line: str, topmost: bool) -> bool:
    """A title starts with a word and is mostly words. "x 1 2 3" is data with a stray word."""
    first, opening = _TITLE_CELL.search(line), _OPENING.match(line)
    if not first:
        return _EMPTY_ROW.match(line) is not None
    if _NUMERIC.match(first[0]) or (opening and opening[0]) or re.search(r"=\s*[(\[{]", line):
        return False
    parts = _TITLE_CELL.findall(line)
    numbers = sum(bool(re.fullmatch(r"[-+]?([\d.]*\d|0[xX]\w+)", part)) for part in parts)
    # "Run 3" will do at the top, but under a heading "about 3" is a cell.
    return 2 * numbers < len(parts) + topmost


def _starts_with_unit(line: re.Match[str], content: str) -> bool:
    """Whether a line like "i" or "-i, 1" holds numbers. Above real ones, a lone i is a heading."""
    parts = _TITLE_CELL.findall(line[0])
    if not parts or not all(part in "+-" or numerals.is_inexact(part) for part in parts):
        return False
    lone_letter = len(parts) == 1 and parts[0][0] not in "+-"
    return (
        not lone_letter or re.compile(r"[ij](?!nf)", re.I).search(content, line.end()) is not None
    )


def _without_brackets(text: Text, content: str) -> str:
    """Brackets may only enclose the whole sequence. Elsewhere they mean rows, or a minus sign."""
    opening = _OPENING.match(content)
    assert opening
    start, end = opening.end(), len(content)
    for bracket in "".join(opening[0].split()):
        closing = {"(": ")", "[": "]", "{": "}"}[bracket]
        end -= 1
        while end >= 0 and content[end] in " \t\n;":
            end -= 1
        if end < start or content[end] != closing:
            raise text.fault(end, f"the numbers do not end with {closing!r}, to match {bracket!r}")
    inner = _BRACKET.search(content, start, end)
    if inner:
        cause = f"{inner[0]!r} is inside the sequence: write one flat list, or save a table as .npy"
        raise text.fault(inner.start(), cause)
    return _BRACKET.sub(" ", content[:start]) + content[start:end]
