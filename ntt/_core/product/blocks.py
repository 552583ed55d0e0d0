"""The planner for products that no one process can hold. Like `plan`, it sees only numbers.

Both operands are cut into rows of `width` terms. With y = x^width, each is a polynomial in y whose
coefficients are its rows. One transform of length rows * width then takes three passes:

1. Down the columns, evaluate at y = w^k, for a root of unity w of order `rows`.
2. Multiply row k of one operand by that of the other, modulo x^width - w^k.
3. Down the columns, interpolate.

Only the count of rows needs a root of unity, so no prime's 2-adic order limits the length. A task
takes one block: a strip of columns, or a band of rows.
"""

from __future__ import annotations

from typing import NamedTuple

from ntt._base.cutoffs import VECTOR_COSTS
from ntt._base.math.moduli import HALF_WORD
from ntt._base.math.sizes import ceil_div, power_of_two_at_least, power_of_two_below
from ntt._core.product.methods import primes_for
from ntt._core.product.requests import SHORTEST, Method, Request
from ntt._engines.interface import Machine

# Every engine can transform columns modulo a prime below 2^50, with a root for each point.
_ANY_ENGINE = Machine(
    costs=VECTOR_COSTS, truncates=False, prime_limit=1 << 50, leaves=(1, 1, 1), integer_footprint=0
)

# A product of two rows takes about ten rows of memory, which is then little more than a block.
ROWS_IN_A_BLOCK = 8
LEAST_BLOCK = ROWS_IN_A_BLOCK * SHORTEST
# The same for a transform of columns, which takes at most this part of a strip at a time.
TILES_IN_A_BLOCK = 4


class BlockPlan(NamedTuple):
    request: Request
    method: Method  # WHOLE, or OVERLAP_SAVE if the shorter operand fits a row
    primes: tuple[int, ...]  # or the modulus alone, prime or not
    rows: int
    width: int
    strip: int  # the columns in a block
    band: int  # the rows in a block

    @property
    def filled_rows(self) -> int:
        """The number of rows that hold terms of the result."""
        return ceil_div(self.request.stop, self.width)

    @property
    def scratch_bytes(self) -> int:
        """About the most that waits between passes: both operands, and both of their transforms."""
        words = 8
        transform = sum(map(residue_size, self.primes))
        if self.method is Method.OVERLAP_SAVE:  # where only limbs wait, for their carries
            return self.request.stop * words if self.request.base else 0
        return self.request.stop * (words + 2 * transform)


def residue_size(mod: int) -> int:
    """The bytes that a residue takes between tasks."""
    return 4 if mod <= HALF_WORD else 8


def plan_blocks(request: Request, block_terms: int) -> BlockPlan:
    """Plan a whole product in blocks of up to `block_terms`, which is at least `LEAST_BLOCK`."""
    total = request.stop
    short = request.b_shape[1]
    # At a power of two, a product of rows just fills its transform.
    widest = power_of_two_below(block_terms // ROWS_IN_A_BLOCK + 1)
    if short <= widest:
        width = max(SHORTEST, min(total, widest))
        # No column is transformed, and a product of rows can have any modulus.
        primes = (request.mod,) if request.mod else primes_for(request, 1, _ANY_ENGINE)
        rows = ceil_div(total, width)
        return BlockPlan(
            request=request,
            method=Method.OVERLAP_SAVE,
            primes=primes,
            rows=rows,
            width=width,
            strip=0,
            band=1,
        )
    rows = power_of_two_at_least(ceil_div(total, widest))
    if rows * TILES_IN_A_BLOCK > block_terms:
        raise ValueError(
            f"a product of {total} terms needs larger tasks than blocks of {block_terms} terms: "
            "raise Dask's setting array.chunk-size, or the memory of the workers"
        )
    primes = primes_for(request, rows, _ANY_ENGINE)
    width = ceil_div(total, rows)
    strip, band = block_terms // rows, block_terms // width
    return BlockPlan(
        request=request,
        method=Method.WHOLE,
        primes=primes,
        rows=rows,
        width=width,
        strip=strip,
        band=band,
    )
