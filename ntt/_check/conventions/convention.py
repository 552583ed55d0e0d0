"""One way to define a number-theoretic transform: in words, and as a call."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ntt._base.math.number_theory import root_of_unity
from ntt._base.math.sizes import ceil_div, is_power_of_two
from ntt._base.types import Shape

_WORD_SIZES = 16, 32, 52, 64  # that Montgomery's R has, besides several words of 64 bits


class Convention(NamedTuple):
    """`factor` times `ntt` or `intt` with this root, on `length` blocks of `block` terms each."""

    prime: int
    length: int
    root: int
    block: int = 1
    negacyclic: bool = False
    inverse: bool = False
    reverses_input: bool = False
    reverses_output: bool = False
    factor: int = 1

    @property
    def order(self) -> int:
        """That of the root."""
        return 2 * self.length if self.negacyclic else self.length

    @property
    def has_default_root(self) -> bool:
        return self.root == root_of_unity(self.order, self.prime)

    def simplest(self) -> Convention:
        """A cyclic transform is also an inverse one, with the reciprocal root and a factor."""
        if self.negacyclic:
            return self
        root, factor = pow(self.root, -1, self.prime), self.factor * self.length % self.prime
        other = self._replace(inverse=True, root=root, factor=factor)
        return min(self, other, key=Convention.strangeness)

    def strangeness(self) -> float:
        """About how many choices differ from those of `ntt.ntt`."""
        choices = self.block > 1, self.negacyclic, self.reverses_input, self.reverses_output
        count = sum(choices) + (not self.has_default_root) + self.inverse / 2
        if self.factor == 1:
            return count
        return count + (0.25 if self._is_unnormalised() else 1 if self._factor_name() else 2)

    def _is_unnormalised(self) -> bool:
        return self.inverse and self.factor == self.length % self.prime

    def _factor_name(self) -> str | None:
        for name, value in self._known_factors():
            if value % self.prime == self.factor:
                return name
        return None

    def _known_factors(self) -> Iterator[tuple[str, int]]:
        prime, length = self.prime, self.length
        yield "-1", -1
        yield f"the length {length}", length
        yield f"1/{length}", pow(length, -1, prime)
        for bits in sorted({*_WORD_SIZES, 64 * ceil_div(prime.bit_length(), 64)}):
            for name, power in ("R", 1), ("1/R", -1), ("R^2", 2), ("1/R^2", -2):
                if 2 < prime < 1 << bits:
                    montgomery, value = (
                        f"{name} for Montgomery's R = 2^{bits}",
                        pow(2, bits * power, prime),
                    )
                    yield montgomery, value
                    if self.inverse:
                        yield f"{length} times {montgomery}", length * value

    def __str__(self) -> str:
        words = ["inverse"] * self.inverse + ["negacyclic" if self.negacyclic else "cyclic"]
        traits = [f"the root {_literal(self.root)} of order {self.order}"]
        if self.has_default_root:
            traits = ["the default root"]
        sides = ["input"] * self.reverses_input + ["output"] * self.reverses_output
        if sides:
            traits.append(f"its {' and '.join(sides)} in bit-reversed order")
        if self.block > 1:
            layers = self.block.bit_length() - 1
            left = f"{layers} layers" if layers > 1 else "one layer"
            left = left if is_power_of_two(self.block) else "its last layers"
            traits.append(f"{left} left out, so that it works on blocks of {self.block} terms")
        if self._is_unnormalised():
            traits.append(f"no division by {self.length}")
        elif self.factor != 1:
            name = self._factor_name()
            traits.append(
                f"a factor of {_literal(self.factor)}{f', which is {name}' if name else ''}"
            )
        listed = ", ".join(traits[:-1]) + ", and " * (len(traits) > 1) + traits[-1]
        return f"the {' '.join(words)} transform with {listed}"

    def call(self, shape: Shape, needs_objects: bool) -> str:
        """An expression in x. It `needs_objects` if NumPy would round the ints of a list."""
        # The library has an order for the spectrum's side. NumPy does the other side, and blocks.
        ordered = self.reverses_input if self.inverse else self.reverses_output
        before = self.reverses_input and not self.inverse
        after = self.reverses_output and self.inverse
        axis = -1 if self.block == 1 else 0 if len(shape) == 1 else -2
        bits = self.length.bit_length() - 1
        indices = f"[int(f'{{k:0{bits}b}}'[::-1], 2) for k in range({self.length})]"
        text = (
            "np.array(x, object)" if needs_objects and (before or after or self.block > 1) else "x"
        )
        if self.block > 1:
            text = f"np.reshape({text}, {(*shape[:-1], self.length, self.block)})"
        if before:
            text = f"np.take({text}, {indices}, {axis})"
        arguments = [text, _literal(self.prime)]
        arguments += [f"axis={axis}"] * (axis != -1)
        arguments += [f"root={_literal(self.root)}"] * (not self.has_default_root)
        arguments += ["negacyclic=True"] * self.negacyclic + ["order='bit-reversed'"] * ordered
        text = f"ntt.{'intt' if self.inverse else 'ntt'}({', '.join(arguments)})"
        if after:
            text = f"np.take({text}, {indices}, {axis})"
        if self.block > 1:
            text = f"{text}.reshape({', '.join(map(str, shape))})"
        if self.factor != 1:
            text = f"ntt.modular.multiply({text}, {_literal(self.factor)}, {_literal(self.prime)})"
        return text


def _literal(number: int) -> str:
    return str(number) if number.bit_length() <= 64 else hex(number)
