"""A small transform as an SVG picture, in the order that `ntt._base.math.cooley_tukey` works in."""

from __future__ import annotations

from ntt._base.math.cooley_tukey import bit_reversal
from ntt._base.math.sizes import is_power_of_two

MAX_POINTS = 32
_MAX_BITS = 256

# In pixels. _CHARACTER is the width of one in the monospaced font.
_CHARACTER, _ROW, _TOP, _MARGIN, _CROSSING = 8, 44, 124, 24, 84
_INK, _FAINT, _ADDED, _SUBTRACTED, _TWIDDLE = "#1f2328", "#6e7781", "#0969da", "#cf222e", "#8a4600"
_DOT, _MINUS, _TIMES = "\u00b7", "\u2212", "\u00d7"
_RAISED = str.maketrans(
    "-0123456789", "\u207b\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"
)


def check_drawable(shape: tuple[int, ...], prime: int) -> None:
    points = shape[0]
    if len(shape) > 1 or not 2 <= points <= MAX_POINTS or not is_power_of_two(points):
        size = " by ".join(map(str, shape))
        raise ValueError(f"--svg draws 2, 4, 8, 16 or {MAX_POINTS} points, not {size}")
    if prime.bit_length() > _MAX_BITS:
        raise ValueError(f"--svg has room for a modulus of up to {_MAX_BITS} bits")


def draw(values: list[int], prime: int, root: int, inverse: bool) -> str:
    """The picture. The inverse is the same network with 1 / root, and then a division by n."""
    n, sign = len(values), -1 if inverse else 1
    values = [value % prime for value in values]
    names = ("X", "a") if inverse else ("a", "X")
    sheet = _Sheet(n, len(str(prime - 1)))
    sheet.names(names[0])
    sheet.values(values)
    for level in range(n.bit_length() - 1):
        half = n >> level + 1
        exponents = [sign * half * int(e) for e in bit_reversal(1 << level)]
        twiddles = [pow(root, exponent, prime) for exponent in exponents]
        highs = [i for i in range(n) if i & half]
        labels = {}
        for high in highs:
            block, low = high // (2 * half), high - half
            labels[high] = f"w{str(exponents[block]).translate(_RAISED)}={twiddles[block]}"
            x, y = values[low], values[high] * twiddles[block]
            values[low], values[high] = (x + y) % prime, (x - y) % prime
        sheet.stage(f"stage {level + 1}", labels, half)
        sheet.values(values)
    order = bit_reversal(n).tolist()
    sheet.permutation(order)
    values = [values[i] for i in order]
    sheet.values(values)
    if inverse:
        scale = pow(n, -1, prime)
        sheet.scaling(f"divide by {n}", f"{_TIMES}{scale}")
        sheet.values([value * scale % prime for value in values])
    sheet.names(names[1])
    kind = "Inverse transform" if inverse else "Transform"
    return sheet.finished(f"{kind} of {n} points modulo {prime}, with w = {root} of order {n}")


class _Sheet:
    """Columns, drawn from left to right, with one row for each point."""

    def __init__(self, rows: int, digits: int) -> None:
        self._heights = [_TOP + row * _ROW for row in range(rows)]
        self._digits, self._left = digits, _MARGIN
        self._shapes: list[str] = []

    def names(self, letter: str) -> None:
        left, right = self._column(6 * _CHARACTER)
        for row, y in enumerate(self._heights):
            self._text((left + right) // 2, y + 4, f"{letter}[{row}]", _FAINT)

    def values(self, values: list[int]) -> None:
        left, right = self._column((self._digits + 2) * _CHARACTER)
        for y, value in zip(self._heights, values):
            self._shapes.append(
                f'<rect x="{left}" y="{y - 12}" width="{right - left}" height="24" rx="5" '
                f'fill="#f6f8fa" stroke="{_FAINT}"/>'
            )
            self._text((left + right) // 2, y + 4, str(value), _INK, "value")

    def stage(self, title: str, twiddles: dict[int, str], half: int) -> None:
        """Butterflies between rows `half` apart. The lower rows have twiddles."""
        left, middle = self._column((max(map(len, twiddles.values())) + 3) * _CHARACTER)
        _, right = self._column(_CROSSING + 4 * half, title, left)
        for high, label in twiddles.items():
            upper, lower = self._heights[high - half], self._heights[high]
            self._wire(_ADDED, left, upper, right, upper)
            self._wire(_ADDED, middle, upper, right, lower)
            self._wire(_ADDED, left, lower, middle, lower, right, upper)
            self._wire(_SUBTRACTED, middle, lower, right, lower)
            self._text((left + middle) // 2, lower - 7, _TIMES + label, _TWIDDLE, "twiddle")
            self._text(right - 10, lower + 14, _MINUS, _SUBTRACTED)

    def permutation(self, order: list[int]) -> None:
        left, right = self._column(_CROSSING + 4 * len(order) + 20, "bit reversal")
        for y, source in zip(self._heights, order):
            self._wire(_FAINT, left, self._heights[source], right, y)

    def scaling(self, title: str, factor: str) -> None:
        left, right = self._column((max(len(factor), len(title)) + 2) * _CHARACTER, title)
        for y in self._heights:
            self._wire(_ADDED, left, y, right, y)
            self._text((left + right) // 2, y - 7, factor, _TWIDDLE)

    def finished(self, title: str) -> str:
        legend = (
            f"A butterfly with twiddle t turns (x, y) into (x + t{_DOT}y, x {_MINUS} t{_DOT}y)."
        )
        width = max(self._left, _MARGIN + _CHARACTER * max(len(title), len(legend))) + _MARGIN
        height = self._heights[-1] + _ROW
        return "\n".join(
            [
                f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
                f'viewBox="0 0 {width} {height}" font-family="monospace" font-size="13">',
                f"<title>{title}</title>",
                f'<rect width="{width}" height="{height}" fill="white"/>',
                f'<text x="{_MARGIN}" y="30" fill="{_INK}" font-weight="bold">{title}</text>',
                f'<text x="{_MARGIN}" y="52" fill="{_FAINT}">{legend}</text>',
                *self._shapes,
                "</svg>\n",
            ]
        )

    def _column(self, width: int, title: str = "", start: int | None = None) -> tuple[int, int]:
        """The edges of the next column. Its title is centred between `start` and its right edge."""
        left, self._left = self._left, self._left + width
        if title:
            self._text(((start or left) + self._left) // 2, _TOP - 32, title, _INK)
        return left, self._left

    def _wire(self, colour: str, *coordinates: int) -> None:
        points = " ".join(map(str, coordinates))
        self._shapes.append(f'<polyline points="{points}" fill="none" stroke="{colour}"/>')

    def _text(self, x: int, y: int, text: str, colour: str, kind: str = "label") -> None:
        self._shapes.append(
            f'<text class="{kind}" x="{x}" y="{y}" text-anchor="middle" '
            f'fill="{colour}">{text}</text>'
        )
