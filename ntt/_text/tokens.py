"""Bytes as text, and text as tokens."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from ntt._text.numerals import IMAGINARY, REAL
from ntt._text.source import Hints, Source

# The minus sign of typesetting, and the full-width forms that East Asian keyboards give.
_TO_ASCII = {0x2212: ord("-"), 0x3000: ord(" "), **{0xFEE0 + c: c for c in range(0x21, 0x7F)}}
_IN_CELL = r"""[^\s,;|()\[\]{}=<"]"""
_IN_RUN = r"-+.\da-fA-Fx"
_LOWER_CASE = r"[a-z\u03b1-\u03c9\u0430-\u044f]"
_MODULE = r"(?:np\.|numpy\.|torch\.|gmpy2\.)?"
_SPACED_SIGN = r"(?: *[-+] +| +[-+](?![ij](?:\s|$)))"
_KEYWORD = "(?:dtype|shape|size|device|grad_fn|requires_grad|maxlen)"

# The first form that matches is taken. Its one group is the token, and with none it is skipped.
_FORMS = [
    # A run of numbers is one token, so that most of a large file takes no step in Python.
    ("number", rf"^([ \t]*-?\d[{_IN_RUN} \t,;\n]*\n)"),
    ("number", rf"((?:-?\d[{_IN_RUN}]*[ \t,;]+){{1,999}})(?=-?\d[\d.]*(?![\w.*]| [*ijI]))"),
    ("number", r'((?:"-?\d[-+.\deE]*"[ \t,;\n]+){2,999})'),
    ("separator", r"([\n,;|\t\xa0\u2009\u202f])"),
    ("position", r"^ *\[(\d{1,18})\](?= +[-+.\"\w])"),  # R
    ("comment", r"^ *(?:\d+-element|\d+\xd7\d+) [A-Za-z].*"),  # Julia, MATLAB
    ("space", r"[^\S\n\t]+"),
    ("position", r"(?:Columns|(?<=\s)Column) (\d{1,18})(?: (?:through|and) \d+)?:? *$"),  # MATLAB
    ("comment", r"^#+\n(?:# .*\n){1,99}#+$|#(?=[\s,;]|$|##? +[^\W\d]).*"),
    ("comment", rf"#(?=[^\s,;]{{,99}}{_LOWER_CASE})(?!\S{{,9}}[!?](?:[,;\t]|$)).*"),  # not #N/A
    ("comment", r"(?://|^%(?!\d)|(?:%|--) *(?:\d+ )?[^\W\d]).*|(?s:/\*.*?\*/|\(\*.*?\*\))"),
    ("comment", r"^(?:```\w*|dtype: \w+|END;|@0+) *$"),  # Markdown, pandas, .mif, Verilog
    ("fault", r"(/\*|\(\*|\[\w+\.\.\w+\](?=\s*:))"),
    ("setting", r"((?i:\w*(?:radix|width|depth)) *= *\w+) *;"),  # of a .coe or a .mif
    ("type", rf"{_MODULE}(float16|float32|complex64)(?=\()"),
    ("type", rf"{_MODULE}(?:(?:u?int|float|complex|c?longdouble)\d*|f?mpz|Decimal)(?=\()"),
    ("dtype", r"dtype=(?:torch\.)?(float16|float32|complex64)(?=[,)])"),
    ("dtype", rf"{_KEYWORD}=(?:\([\d, ]*\)|[^\s,)]{{1,99}})(?=,\s+\w+=|\))"),
    ("complex", rf"(?i:([-+]?{REAL}{_SPACED_SIGN}[-+]?(?:{REAL} \*? ?i|{IMAGINARY})))(?![\w.])"),
    ("complex", rf"(?i:([-+]?{REAL} \*? ?[ij]))(?=[,}}])"),
    ("complex", r"\(((?:[-+\d.e* ]|inf|nan){1,99}[ijIJ]) *\)"),
    ("number", r"(?<=\w)\('?([-+]?(?:[\d.]|inf|nan)[-+\w.]*)'?\)"),  # after a type
    ("number", r"""["'] *([-+]?\.?\d[-+\w.]*) *["'](?![\w"'])"""),
    ("open", rf"{_MODULE}(?:[aA]rray|tensor|deque|dict_keys|dict_values)(\()(?:'\w', )?"),
    ("open", r"(?:(?:c|Vecsmall)(?=\()|(?:vec!|U?Int\d+|BigInt)(?=\[)|'|new \w+\[\] *)?([(\[{])"),
    ("close", r"([)\]}])(?:~|\.?')?"),
    ("equals", rf"(:?=|<-|:+(?!{_IN_CELL}))"),
    ("number", rf"([-+]?\.?\d{_IN_CELL}*(?<!:))"),
    ("word", rf'("(?:[^"\n]|""){{,999}}"|{_IN_CELL}+(?<!:)|.)'),
]
_TOKEN = re.compile("|".join(form for _, form in _FORMS), re.MULTILINE)
_KINDS = [kind for kind, form in _FORMS if re.compile(form).groups]


class Token(NamedTuple):
    kind: str
    text: str
    start: int


class Text(NamedTuple):
    """Decoded text, in which every line ends with a line feed alone."""

    name: str
    content: str
    hints: Hints

    def place(self, offset: int) -> str:
        line = self.content.count("\n", 0, offset) + 1
        column = offset - self.content.rfind("\n", 0, offset)
        return f"{self.name}, line {line}, column {column}"

    def fault(self, offset: int, cause: str) -> ValueError:
        return ValueError(f"{self.place(offset)}: {cause}")

    def tokens(self) -> Iterator[Token]:
        for match in _TOKEN.finditer(self.content):
            if group := match.lastindex:
                token = Token(_KINDS[group - 1], match[group], match.start(group))
                if token.kind == "fault":
                    raise self.fault(token.start, "close this comment, or spell this range out")
                yield token


def decode(source: Source) -> Text:
    content = source.data.decode(json.detect_encoding(source.data), "replace")
    if "\0" in content:
        cause = "it is not text, but perhaps a zip archive (.npz, .xlsx) or a pickle"
        raise ValueError(f"{source.name}: {cause}: save the numbers as text or .npy")
    if not content.isascii():
        content = content.replace("\ufeff", "").translate(_TO_ASCII)
    content = content.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return Text(name=source.name, content=content, hints=source.hints)
