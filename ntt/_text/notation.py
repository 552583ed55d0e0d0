"""Numbers as programs print them, rewritten as plain cells.

Every rewriting keeps the length of the text, so that an offset keeps its meaning for messages.
"""

from __future__ import annotations

import re

from ntt._text.numerals import IMAGINARY, REAL, UNIT
from ntt._text.source import Text, quoted

_PREFIX = r"(?<![\w.])(?:np\.|numpy\.|torch\.|gmpy2\.)?"
_SCALAR = re.compile(
    _PREFIX + r"((?:u?int|float|complex|c?longdouble|u?longlong)\d*|mpz|fmpz|Decimal|tensor|array)"
    r"\(('?)(?P<number>[-+]?(?:[\d.]|inf|nan)[-+\w.]*)\2\)"
)
_CONTAINER = re.compile(
    _PREFIX + r"(?:[aA]rray|tensor|deque|dict_keys|dict_values)\((?:'\w', )?(?=\s*[-+\d(\[])"
)
_KEYWORD = re.compile(
    r",\s*(?:dtype|shape|size|device|grad_fn|requires_grad|maxlen)=(?:\([\d, ]*\)|[^\s,()]+)"
)
_TRUTH = re.compile(r"(?<![\w.])(?:np\.)?(True|False)_?(?![\w.])")
_NARROW_ARRAY = re.compile(r"\],[^\[\]]*\bdtype=(?:torch\.)?(float16|float32|complex64)\b")
_NARROW_SCALAR = re.compile(r"\b(?:np|numpy)\.(float16|float32|complex64)\(")

_PAIR = re.compile(rf"\( *([-+]?{REAL}) *, *([-+]?{REAL}) *\)", re.I)
_SPACED_UNIT = re.compile(rf"(?<=[\d.]) (?:\* )?{UNIT}(?![\w.])", re.I)
_SPACED_SIGN = re.compile(
    rf"(?<=[\d.fn])(?P<sign> +[-+] *|[-+] +)(?P<imaginary>[-+]?{IMAGINARY})(?![\w.])", re.I
)
_BOTH_PARTS = re.compile(rf"[-+]?{REAL}[-+][-+]?{IMAGINARY}", re.I)
_PARENTHESISED = re.compile(rf"\(([^\s(),;]*{UNIT} *)\)", re.I)


def blank(match: re.Match[str]) -> str:
    """Spaces in the place of a match, but for its line ends."""
    return re.sub(".", " ", match[0]) if "\n" in match[0] else " " * len(match[0])


def without_types(content: str) -> str:
    """Without what Python prints around numbers, as in `array([1], dtype=uint8)` or `mpz(1)`."""
    if "(" in content:
        content = _SCALAR.sub(_bare_number, content)
        content, count = _CONTAINER.subn(_bare_parenthesis, content)
        if count:
            content = _KEYWORD.sub(blank, content)
    if re.match(r"\s*[(\[]", content):
        content = _TRUTH.sub(lambda word: f"{word[1] == 'True':<{len(word[0])}d}", content)
    return content


def narrow_type(content: str, count: int) -> str | None:
    """The type of less than double precision that the text gives to all its `count` numbers."""
    if "(" not in content:
        return None
    whole, each = _NARROW_ARRAY.search(content), _NARROW_SCALAR.findall(content)
    if whole:
        return whole[1]
    return each[0] if len(each) == count and len(set(each)) == 1 else None


def _bare_number(match: re.Match[str]) -> str:
    return (" " * (match.start("number") - match.start()) + match["number"]).ljust(len(match[0]))


def _bare_parenthesis(match: re.Match[str]) -> str:
    return re.sub("[^(]", " ", match[0])


def joined_complex(text: Text, content: str) -> str:
    """With each complex number as one cell, where it was `(1,2)`, `(1+2j)` or `1 + 2i`."""
    paired, count = _PAIR.subn(lambda x: f"{x[1]}+{x[2]}j".ljust(len(x[0])), content)
    if count > 1:  # one alone is a tuple of two numbers
        content = paired
    if not re.search("[ijIJ]", content):
        return content
    # A space may separate numbers too: "1 i" and "3 -4j" are two of them, unless something tells.
    has_commas = "," in content
    if has_commas or re.search(r"[-+] ", content):
        content = _SPACED_UNIT.sub(_closed_up, content)
    doubtful = []

    def join(match: re.Match[str]) -> str:
        if not match["sign"].endswith(" ") and not has_commas:
            if re.fullmatch(UNIT, match["imaginary"], re.I):
                return match[0]
            doubtful.append(match)
        return _closed_up(match)

    content = _SPACED_SIGN.sub(join, content)
    minus = any("-" in match["sign"] for match in doubtful)
    if doubtful and not _is_aligned_output(content, minus):
        cause = f"{quoted(doubtful[0][0].strip())} may belong to the number before it"
        raise text.fault(doubtful[0].start(), f"{cause}: remove the space, or add a comma")
    return _PARENTHESISED.sub(r" \1 ", content)


def _closed_up(match: re.Match[str]) -> str:
    return match[0].replace(" ", "").ljust(len(match[0]))


def _is_aligned_output(content: str, minus: bool) -> bool:
    """NumPy pads between the parts to line them up. It prints both parts of each, with points."""
    cells = re.findall(r"[^\s;()\[\]{}]+", content)
    like_numpy = len(cells) > 1 and "." in content
    return (like_numpy or not minus) and all(map(_BOTH_PARTS.fullmatch, cells))
