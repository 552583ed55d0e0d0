"""One public call: the engine that it runs on, and the ring that it works in."""

from __future__ import annotations

from typing import Any

from ntt._base import target
from ntt._base.arguments import modulus, show
from ntt._base.foreign import own_modulus

if target.HAS_NUMPY:
    from ntt._core.rings.arrays import ArrayRing as CallRing
    from ntt._core.rings.choice import ring_for
    from ntt._engines import engines
else:
    from ntt._core.rings.lists import ListIntegers as CallRing
    from ntt._core.rings.lists import list_ring_for


class Call:
    """One public call. Its `mod` is the one that is given, or else that which its operands carry.

    With `reads_moduli=False` it ignores theirs, and takes their residues as integers.
    """

    def __init__(self, mod: Any = None, reads_moduli: bool = True) -> None:
        self.mod = modulus(mod)
        self.reads_moduli = reads_moduli and mod is None
        if target.HAS_NUMPY:
            self.engine = engines.current()

    @property
    def ring(self) -> CallRing:
        """The ring of the call's modulus, which is settled once all the operands are read."""
        if not target.HAS_NUMPY:
            return list_ring_for(self.mod)
        return ring_for(self.engine, self.mod)

    def meet(self, operand: Any, name: str) -> None:
        """Take note of the modulus of a sequence or a term."""
        own = own_modulus(operand, name) if self.reads_moduli else None
        if own is None or own == self.mod:
            return
        if self.mod is not None:
            raise ValueError(
                f"there are different moduli, {show(self.mod)} and that of {name}, {show(own)}: "
                "convert one, or give the call a mod if it takes one"
            )
        self.mod = own
