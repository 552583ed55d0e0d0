"""One public call: the engine that it runs on, and the ring that it works in."""

from __future__ import annotations

from typing import Any

from ntt._base import target
from ntt._base.arguments import modulus, not_an_integer, show
from ntt._base.foreign import own_modulus
from ntt._base.math.ratio import coprime_fraction
from ntt._base.named_rings import QQ, carried_mod, is_named

if target.HAS_NUMPY:
    from ntt._core.rings.arrays import ArrayRing as CallRing
    from ntt._core.rings.choice import field_for, ring_for
    from ntt._engines import engines
else:
    from ntt._core.rings.list_fields import list_field_for
    from ntt._core.rings.lists import list_ring_for
    from ntt._core.rings.ring import Ring as CallRing


class Call:
    """One public call. Its `mod` is the one that is given, or else that which its operands carry.

    With `reads_moduli=False` it ignores theirs, and takes their residues as integers.
    """

    def __init__(self, mod: Any = None, reads_moduli: bool = True) -> None:
        self.mod: Any = mod if target.HAS_FIELDS and is_named(mod) else modulus(mod)
        self.reads_moduli = reads_moduli and mod is None
        if target.HAS_RATIONALS:
            self._is_given = mod is not None
        if target.HAS_NUMPY:
            self.engine = engines.current()

    @property
    def ring(self) -> CallRing:
        """The ring of the call's modulus, which is settled once all the operands are read."""
        if target.HAS_FIELDS and is_named(self.mod):
            if not target.HAS_NUMPY:
                return list_field_for(self.mod)
            return field_for(self.engine, self.mod)
        if not target.HAS_NUMPY:
            return list_ring_for(self.mod)
        return ring_for(self.engine, self.mod)

    def meet(self, operand: Any, name: str) -> None:
        """Take note of the modulus of a sequence or a term."""
        if self.reads_moduli:
            own = carried_mod(operand, name) if target.HAS_FIELDS else own_modulus(operand, name)
            self._carry(own, name)

    def _carry(self, own: Any, name: str) -> None:
        if self.mod and own and own != self.mod:
            raise ValueError(
                f"there are different moduli, {show(self.mod)} and that of {name}, {show(own)}: "
                "convert one, or give the call a mod if it takes one"
            )
        self.mod = own or self.mod

    def fraction(self, value: Any, name: str) -> Any:
        """A rational number as a term: a `Fraction` over Q, or an int modulo a given number."""
        if self.reads_moduli and not self._is_given:
            self._carry(QQ, name)
        numerator, denominator = int(value.numerator), int(value.denominator)
        if self.mod is QQ:
            return coprime_fraction(numerator, denominator)
        if not isinstance(self.mod, int):
            raise not_an_integer(name, type(value).__name__)
        return numerator * self.ring.reciprocal(denominator, f"the denominator of {name}")


class IntegerCall(Call):
    """A call that has a meaning only over Z and Z/m."""

    def __init__(self, mod: Any = None) -> None:
        super().__init__(modulus(mod))

    def _carry(self, own: Any, name: str) -> None:
        if target.HAS_FIELDS and is_named(own):
            raise TypeError(f"{name} is over {own}, and this function takes only integers")
        super()._carry(own, name)
