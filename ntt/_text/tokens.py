"""Bytes as text, and text as tokens."""

from __future__ import annotations

import itertools
import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from ntt._text.messages import quoted
from ntt._text.numerals import IMAGINARY, REAL
from ntt._text.source import Source

# The minus sign of typesetting, and the full-width forms that East Asian keyboards give.
_TO_ASCII = {0x2212: ord("-"), 0x3000: ord(" "), **{0xFEE0 + c: c for c in range(0x21, 0x7F)}}

# A number that raises no doubt by itself. For speed, many of them in one layout are one token.
_SIMPLE = r"-?(?:0|[1-9][0-9]*)(?:\.(?!000\b)[0-9]+)?(?:e[-+][0-9]+)?"

# A gap of separators, and then the first of these forms that matches.
_TOKEN = r"""
    (?P<gap> [,;|\t\v\f \x1c-\x1f\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f]* ) (?:
      (?P<end> \n )
    | (?P<run> {SIMPLE} (?P<mark> [,;]?[ ] | [,;\t] )
        (?: {SIMPLE} (?P=mark) ){{99,999}} {SIMPLE} (?=(?P=mark){SIMPLE}(?P=mark)) )
    | (?P<comment> \#(?=[\s,;]|$|\#+[ ]\w) .*  |  ^\#+\n (?:\#[ ].*\n){{1,99}} \#+$
        | \#(?=[^\s,;]{{,99}}[a-z\u03b1-\u03c9\u0430-\u044f]) (?!\S{{,9}}[!?]) .*  # not #N/A, #Num!
        | //.* | ^%(?!\d).* | %[ ]*[^\W\d].* | /\*(?s:.*?)\*/ | \(\*(?s:.*?)\*\) | ^```\w*$
        | (?:\d+-element|\d+\xd7\d+)[ ][A-Za-z].* | ^dtype:[ ]\w+$ )  # Julia, MATLAB, pandas
    | (?P<unclosed> /\* | \(\* )
    | (?P<setting> (?i:\w{{,40}}(?:radix|width))[ ]*=[ ]*\w+[ ]*; )
    | (?P<position> \[\d{{1,18}}\](?=[ ]+[-+."\w])  # R and MATLAB
        | (?:Columns|(?<=\s)Column)[ ]\d{{1,18}} (?:[ ](?:through|and)[ ]\d+)? :?[ ]*$ )
    | (?P<keyword> (?:dtype|shape|size|device|grad_fn|requires_grad|maxlen)
        = (?:\([\d, ]*\)|[^\s,)]{{1,99}}) (?=,\s+\w+=|\)) )
    | (?:np\.|numpy\.|gmpy2\.)? (?P<type> (?:u?int|float|complex|c?longdouble)\d*|f?mpz|Decimal )
        \( '? (?P<typed> [-+.\w]+ ) '? \)
    | (?P<quote>["']) [ ]* (?P<quoted> [-+]?\.?\d[-+.\w]* ) [ ]* (?P=quote)
    | (?P<complex> (?i: \( [-+\d.e* naif]{{1,99}} [ij] [ ]* \) | [-+]?{REAL}[ ]\*?[ ]?[ij] (?=[,}}])
        | [-+]?{REAL} (?: [ ]*[-+][ ]+ | [ ]+[-+](?![ij](?:\s|$)) )
          [-+]? (?: {REAL}[ ]\*?[ ]?i | {IMAGINARY} ) (?![\w.]) ))
    | (?P<open> (?:np\.|numpy\.|torch\.)? (?:[aA]rray|tensor|deque|dict_\w+s|c|Vecsmall) \(
          (?:'\w',)?
        | (?:vec!|U?Int\d+|BigInt|new[ ]\w+\[\][ ]*)? [(\[{{] )
    | (?P<close> [)\]}}] (?:~|\.?')? )
    | (?P<equals> :?= | <- | :+ )
    | (?P<cell> "(?:[^"\n]|""){{,999}}" | [^\s,;|()\[\]{{}}=<":]+ (?:(?<=\d):\d+)* | . )
    )""".format(SIMPLE=_SIMPLE, REAL=REAL, IMAGINARY=IMAGINARY)  # noqa: UP032
_RADICES = {"2": 2, "bin": 2, "8": 8, "oct": 8, "10": 10, "dec": 10, "16": 16, "hex": 16}


class Token(NamedTuple):
    kind: str
    text: str
    gap: str  # the separators before it
    start: int

    def spellings(self) -> list[str]:
        if self.kind != "run":
            return [self.text]
        return self.text.replace(",", " ").replace(";", " ").split()


class Text:
    """A source as tokens, without its comments. Every line ends with a token of the kind "end"."""

    def __init__(self, source: Source, with_runs: bool = True) -> None:
        self.name = source.name
        self.hints = source.hints
        self.radix = source.hints.radix  # or the one that a setting gives
        self.content = decode(source)
        self.tokens: list[Token] = []
        self.types: list[str] = []  # those that numbers have, as in np.float32(1), and any dtype=
        for token in _scan(self.content, with_runs and source.hints.column is None):
            if token.kind == "unclosed":
                raise self.fault(token, "this comment is never closed")
            if token.kind == "setting":
                self._take_setting(token)
            if token.kind in ("type", "keyword"):
                self.types.append(token.text)
            else:
                self.tokens.append(token)

    def _take_setting(self, token: Token) -> None:
        name, value = token.text.lower().replace(" ", "").rstrip(";").split("=")
        if name.endswith("radix"):
            if value not in _RADICES or self.radix not in (None, _RADICES[value]):
                raise self.fault(token, f"the radix is not {self.radix or '2, 8, 10 or 16'}")
            self.radix = _RADICES[value]

    def line(self, offset: int) -> int:
        return self.content.count("\n", 0, offset) + 1

    def place(self, offset: int) -> str:
        column = offset - self.content.rfind("\n", 0, offset)
        return f"{self.name}, line {self.line(offset)}, column {column}"

    def fault(self, token: Token, cause: str, back: int = 0) -> ValueError:
        """At the token, or `back` characters before it. Its text replaces any {} in `cause`."""
        cause = re.sub(r"--(\w+)", self.hints.spelling, cause).replace("{}", quoted(token.text))
        return ValueError(f"{self.place(token.start - back)}: {cause}")


def _scan(content: str, with_runs: bool) -> Iterator[Token]:
    forms = _TOKEN if with_runs else _TOKEN.replace("<run>", "<run>(?!)")
    pattern = re.compile(forms, re.VERBOSE | re.MULTILINE)
    runs = dict(_runs_of_lines(content)) if with_runs else {}
    position, gap = 0, ""
    while match := pattern.match(content, position):
        kind, start = str(match.lastgroup), match.end("gap")
        position = runs.get(start, match.end())
        gap += match["gap"]
        if match["type"]:
            yield Token("type", match["type"], "", start)
        if start in runs:
            yield Token("run", content[start:position], gap, start)
        elif kind != "comment":
            yield Token(kind, match[kind], gap, start)
        gap = gap if kind == "comment" else ""


def _runs_of_lines(content: str) -> Iterator[tuple[int, int]]:
    """The spans of lines that have the layout of the 50 before them, and of the one after."""
    lengths = map(len, content.splitlines(keepends=True))
    starts = list(itertools.accumulate(lengths, initial=0))
    last = -1
    for layout, lines in itertools.groupby(re.sub(_SIMPLE, "0", content).splitlines(keepends=True)):
        first, last = last + 1, last + len(list(lines))
        if last - first > 99 and re.fullmatch(r"[ \t]*0([, \t]+0)*[, \t]*\n", layout):
            indent, trail = layout.index("0"), len(layout) - 1 - layout.rindex("0")
            yield starts[first + 50] + indent, starts[last] - trail


def decode(source: Source) -> str:
    content = source.data.decode(json.detect_encoding(source.data), "replace")
    if "\0" in content:
        cause = "it is not text, but perhaps a zip archive (.npz, .xlsx) or a pickle"
        raise ValueError(f"{source.name}: {cause}: save the numbers as text or .npy")
    if not content.isascii():
        content = content.replace("\ufeff", "").translate(_TO_ASCII)
    return content.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n") + "\n"
