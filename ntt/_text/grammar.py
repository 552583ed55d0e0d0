"""The grammar of a text of numbers, which docs/command.md explains.

text = heading* label? (rows | list+)
list = open (rows | list+) close
"""

from __future__ import annotations

import itertools
import re
from typing import Literal, NamedTuple

from ntt._text.messages import notify, quoted
from ntt._text.tokens import Text, Token

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_TRUTHS = {"True": "1", "False": "0", "np.True_": "1", "np.False_": "0"}
_RADICES = {"2": 2, "bin": 2, "8": 8, "oct": 8, "10": 10, "dec": 10, "uns": 10, "16": 16, "hex": 16}
_WORD = re.compile(r"""(?:\d:\d|[^\s,;:=|"()\[\]{}])+""")
_NUMBER = r"(?!\d+:\d|\d+[-/.]\d+[-/.]\d)[-+]?\.?\d.*"  # and not a time or a date
_LIKE_A_VALUE = re.compile(
    r"[^\w#]*\d|[-+]?((nan|inf)([-+].*)?[ij]?|infinity|n/?a|null|none|true|false)$", re.IGNORECASE
)
_NUMBERED_TITLE = re.compile(r'"?[A-Z]\w(.*[^\W\d])? \d\S*')  # Run 3
_EMPTY_ROW = re.compile(r"\n[ \t]*[,;][ \t,;]*$", re.MULTILINE)


class Listing(NamedTuple):
    text: Text
    heading: list[str]  # the lines above the numbers, with their comments
    tokens: list[Token]  # those after the heading and the label
    body: str  # the cells and their separators, each at its offset in the text
    is_list: bool
    is_nested: bool  # whether brackets or semicolons end its rows
    radix: int | None  # that a flag or the text gives


def parse(text: Text, numeral: str = "") -> Listing:
    """`numeral` is a pattern for the words that are numbers, such as `i`."""
    lines: list[list[Token]] = [[]]
    for token in text.tokens():
        lines[-1].append(token)
        if token.text.endswith("\n"):
            lines.append([])
    radix = _radix(text, [token for line in lines for token in line if token.kind == "setting"])
    count = _skip_heading(text, lines, r"[-+]?[0-9a-fA-F]+" if radix == 16 else numeral)
    first, others = lines[count], list(itertools.chain.from_iterable(lines[count + 1 :]))

    values = _without_label(first)
    is_list = _first_kind(values) == "open"
    if text.hints.column is not None and not is_list:
        values = first
    goes_on = is_list or _source(text, values).endswith((",", "\\"))
    if values != first and _first_kind(values) and _first_kind(others) and not goes_on:
        cause = "this may be a value or a setting: remove its name, or put # before the line"
        raise text.fault(values[0].start, cause)

    tokens = values + others
    cells, is_nested = _without_brackets(text, tokens) if is_list else (tokens, False)
    body = _EMPTY_ROW.sub(lambda row: "\n".ljust(len(row[0])), _body(cells))
    matrix = _as_matrix(body)
    return Listing(
        text=text,
        heading=text.content[: first[0].start].split("\n")[:-1] if first else [],
        tokens=tokens,
        body=matrix or body,
        is_list=is_list,
        is_nested=is_nested or bool(matrix),
        radix=radix,
    )


def _first_kind(tokens: list[Token]) -> str:
    return next((token.kind for token in tokens if token.text.strip()), "")


def _source(text: Text, line: list[Token]) -> str:
    """A line as it is written, without the comments at its ends."""
    filled = [token for token in line if token.text.strip()]
    return text.content[filled[0].start : filled[-1].start] + filled[-1].text if filled else ""


def _radix(text: Text, settings: list[Token]) -> int | None:
    radix = text.hints.radix
    for setting in settings:
        name, value = setting.text.lower().replace(" ", "").split("=")
        if name.endswith("radix") and name != "address_radix":
            if value not in _RADICES or radix not in (None, _RADICES[value]):
                raise text.fault(setting.start, f"the radix is not {radix or '2, 8, 10 or 16'}")
            radix = _RADICES[value]
    return radix


def _skip_heading(text: Text, lines: list[list[Token]], numeral: str) -> int:
    """The index of the first line that could be data."""
    roles: dict[int, str] = {}
    for index, line in enumerate(lines):
        if role := _role(text, line, numeral, is_first=not roles):
            roles[index] = role
        if role in ("row", "list"):
            break
    # A doubtful line is a title only if a header or a list shows that the numbers start later.
    fence = max((index for index in roles if roles[index] in ("header", "list")), default=0)
    if role in ("row", "list"):
        count = min(i for i in roles if i >= fence and roles[i] in ("doubtful", "row", "list"))
    else:  # as in a table whose first column holds names
        count = min((i for i in roles if roles[i] != "header"), default=min(roles, default=0))
    if titles := [lines[index] for index in roles if index < count]:
        place, title = text.place(titles[0][0].start), quoted(_source(text, titles[0]))
        more = f", and {len(titles) - 1} more" if titles[1:] else ""
        notify(f"{place}: skipped the heading {title}{more}")
    return count


def _role(
    text: Text, line: list[Token], numeral: str, is_first: bool
) -> Literal["", "header", "title", "doubtful", "row", "list"]:
    source, kind = _source(text, line)[:9999], _first_kind(_without_label(line))
    words = _WORD.findall(source) or [""]
    numbers = [word for word in words if word and re.fullmatch(f"{_NUMBER}|{numeral}", word)]
    if kind == "open":
        return "list"
    if kind == "setting" or text.hints.column in words:
        return "header"
    if _LIKE_A_VALUE.match(words[0]) or 2 * len(numbers) > len(words):
        return "row"
    is_error = words[0].startswith("#") and (words[0].isupper() or not words[0][-1].isalpha())
    if is_error or source == '""' or (is_first and source in ("-", "?")):
        return "doubtful"
    if not words[0]:
        return ""
    if not numbers:
        return "header" if kind and any(map(str.isalpha, source)) else "title"
    is_title = 2 * len(numbers) < len(words)
    if source.rstrip(',;"').endswith(numbers[-1]):
        is_title = (is_title or is_first) and bool(_NUMBERED_TITLE.fullmatch(source))
    return "title" if is_title else "doubtful"


def _without_label(line: list[Token]) -> list[Token]:
    """What follows a name such as `x =`, `Out[1]:` or `let h: [i32; 3] =`."""
    ends = [i + 1 for i, token in enumerate(line) if token.kind == "equals"]
    if not ends or _first_kind(line) != "word":
        return line
    if len(ends) <= 2 and _first_kind(line[ends[-1] :]) == "open" and line[ends[0] - 1].text == ":":
        return line[ends[-1] :]
    label, values = line[: ends[0]], line[ends[0] :]
    has_number = any(b.kind == "number" and a.kind != "open" for a, b in zip(label, label[1:]))
    return line if has_number and _first_kind(values) != "open" else values


def _without_brackets(text: Text, tokens: list[Token]) -> tuple[list[Token], bool]:
    """What the innermost lists hold, and whether there are several. Then each is a row."""
    leading = itertools.takewhile(lambda token: token.kind in ("open", "separator"), tokens)
    depth = sum(token.kind == "open" for token in leading)
    is_nested = sum(token.kind == "open" for token in tokens) > depth
    opened: list[Token] = []
    cells = []
    for token in tokens:
        if token.kind == "open" and len(opened) < depth:
            opened.append(token)
        elif token.kind == "close" and opened and token.text == _CLOSING[opened[-1].text]:
            opened.pop()
            cells.append(token._replace(text="\n"))
        elif len(opened) == depth and token.kind not in ("open", "close"):
            cell = token.text.replace("\n", " ") if is_nested else token.text
            cells.append(Token(token.kind, _TRUTHS.get(cell, cell), token.start))
        elif token.kind not in ("separator", "dtype"):
            raise text.fault(token.start, f"{quoted(token.text)} does not fit the brackets")
    if opened:
        raise text.fault(opened[-1].start, "this bracket is never closed")
    return cells, is_nested


def _body(tokens: list[Token]) -> str:
    pieces, end = [], 0
    for kind, piece, start in tokens:
        if kind in ("position", "type", "dtype"):
            continue
        if kind == "complex":
            piece = piece.replace(" ", "")
        elif kind == "number":
            piece = piece.replace('"', " ")
        elif kind == "word" and piece.startswith('"'):  # it stays one cell
            piece = re.sub(r"[\s,;|=]", "~", piece)
        elif kind == "equals":
            piece = "="
        pieces.append(piece.rjust(start - end + len(piece)))
        end = start + len(piece)
    return "".join(pieces)


def _as_matrix(body: str) -> str:
    """With rows that end at the semicolons, if those stand between equally long groups."""
    groups = body.rstrip("; \t\n").split(";")
    lengths = (len(group.replace(",", " ").split()) for group in groups)
    first = next(lengths) if len(groups) > 1 and "\n" not in groups[0].strip() else 0
    is_matrix = first > 1 and all(length == first for length in lengths)
    return body.replace("\n", " ").replace(";", "\n") if is_matrix else ""
