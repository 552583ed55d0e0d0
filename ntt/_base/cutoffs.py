"""The measured numbers that choose between two ways to one result. Only speed depends on them.

`python tests/benchmarks cutoffs` sets them. It has a trial of the same name for each, which times
work on both sides of the cutoff, with the value as it stands, halved and doubled.
"""

from typing import NamedTuple


class Costs(NamedTuple):
    """The speed of an engine, from which the planner works out what a plan costs. Times are ns."""

    level: float  # for one term in one level of a transform, modulo a prime below 2^30
    wide_level: float  # the same modulo a larger prime
    call: float  # for each prime of a product, at any length
    narrow_product: float  # for one product of terms by the definition, modulo 2^64 or
    narrow_limit: int  # modulo up to this
    wide_product: float  # the same modulo any other number
    direct_step: float  # for each term of the shorter operand, by the definition
    lone_product: float  # instead of those, for a single row modulo 2^64 or up to 2^32
    # A product of ints by transform takes as long as CPython takes to multiply the longer by
    # `builtin_per_bit` bits, and then `builtin_bits` bits by as many.
    builtin_per_bit: int
    builtin_bits: int
    newton_bits: int  # up to about this size of quotient and divisor, long division is faster
    lehmer_bits: int  # up to this size, a half-GCD does not pay for its products


VECTOR_COSTS = Costs(
    level=0.045,
    wide_level=0.07,
    call=5000,
    narrow_product=0.1,
    narrow_limit=1 << 32,
    wide_product=1.0,
    direct_step=0,
    lone_product=0.1,
    builtin_per_bit=360,
    builtin_bits=7200,
    newton_bits=10_000,
    lehmer_bits=12_000,
)
PORTABLE_COSTS = Costs(
    level=0.36,
    wide_level=0.4,
    call=5000,
    narrow_product=1.0,
    narrow_limit=1 << 32,
    wide_product=1.0,
    direct_step=0,
    lone_product=1.0,
    builtin_per_bit=1500,
    builtin_bits=10_000,
    newton_bits=16_000,
    lehmer_bits=16_000,
)
NUMPY_COSTS = Costs(
    level=0.8,
    wide_level=2.2,
    call=100_000,
    narrow_product=5.0,
    narrow_limit=(1 << 50) - 1,
    wide_product=100.0,
    direct_step=10_000,
    lone_product=0.3,
    builtin_per_bit=40_000,
    builtin_bits=280_000,
    newton_bits=280_000,
    lehmer_bits=400,
)

# ---- Products of arrays ----

# Up to this many terms in an operand, the engine does a whole product in one call.
SHORT_TERMS = 8192
# The same for the number of products of terms, by the definition. Half as many count for a
# modulus past 2^32.
SHORT_PRODUCTS = 1 << 16
# No block of a transform, and no piece of a lopsided product, is shorter. It has to hold a leaf
# of two vectors, and so 32 terms.
SMALLEST_BLOCK = 256
# From this many terms, the norms of the operands are worth a pass, if they may save a prime.
NORM_TERMS = 4096
# Up to this many terms in the shorter operand, products of Python ints beat packing them.
DIRECT_WIDE_TERMS = 2
# The same for the bits of the narrower coefficients.
DIRECT_WIDE_BITS = 256
# Up to this many products of wide terms, a loop over them beats planning.
FEW_INT_PRODUCTS = 4
# What handling one Python int costs, counted in bits of a packed product.
OBJECT_BITS = 150
# The time in ns of one product of limbs, within a product of two wide residues.
LIMB_PRODUCT = 0.5
# What one digit costs for one prime, into or out of many primes, in levels of a transform.
DIGIT_STEP = 3.0
# The time in ns that each number takes there for one prime, beside its digits.
NUMBER_STEP = 3.4
# The time in ns that packing, carrying and unpacking take for 64 bits of a packed product.
PACKED_DIGIT = 8.0
# From this factor of padding, a transform that wraps around beats folding the full product.
WRAPPING_PADDING = 1.0
# Padding can double each axis of a product that wraps around. Past this factor in all, a transform
# along each axis is cheaper.
MOST_PADDING = 8
# That way needs a prime for every 50 bits, so it must save one term of padding for this many bits.
BITS_PER_PADDING = 100
# What one more rank costs, in multiples of the result, where ranks stand in for padding.
PADDING_PER_RANK = 4
# An axis whose padding is a smaller factor than this is not worth its ranks.
LEAST_RANKED_PADDING = 1.2

# ---- Transforms ----

# A strip of transforms of this length fills the second-level cache. Longer ones are split in two.
LONGEST_COLUMN = 1 << 12
# Up to this prime length, the definition beats Bluestein's convolution.
DIRECT_LENGTH = 23

# ---- Series, polynomials and sets ----

# Up to this power of two of terms, long division in Python ints beats the calls of a Newton step.
LONG_DIVISION_TERMS = 16
# A logarithm and an exponential cost about as much as this many truncated products.
PRODUCTS_PER_EXP = 10
# Up to this many terms that are not zero, a recurrence beats Newton's exponential,
SPARSE_TERMS = 12
# and up to this many, the division.
SPARSE_DIVISOR_TERMS = 8
# How many times narrower a modulus has to make the numbers of a composition, to be worth it.
NARROWER_BY = 4
# How many times as wide as a dividend the inverse of a series may grow, before it stops.
WIDER_INVERSE = 4
# Up to this drop in degree, single steps of Euclid's algorithm beat the recursion.
EUCLID_DEGREE = 256
# The same for residues in limbs.
LIMB_EUCLID_DEGREE = 64
# Up to this many terms, Horner's rule beats every other way to evaluate.
HORNER_TERMS = 192
# Up to this many points, it beats a tree.
HORNER_POINTS = 8
# This many columns of a subset convolution's table stay in cache together.
SUBSET_TILE = 2048
# Up to this power of two of terms, an online product sums products of Python ints.
ONLINE_BLOCK = 16

# ---- Term by term ----

# This many terms and their squares stay in cache together.
TERMWISE_TILE = 1 << 16
# Up to this many words, inverting each beats the calls of one more level of products.
FEW_INVERSES = 16
# Taking a term of a matrix to or from floating-point digits costs as much as this many products.
PRODUCTS_PER_DIGITS = 6
# A table of up to this many factorials is worth keeping, for calls that each ask for one.
TABLE_FACTORIALS = 1 << 21
# A factorial that is not in a table costs as much as this many that are.
TABLE_PER_FACTORIAL = 192

# ---- Integers ----

# CPython's own product is fastest if the bits of the factors multiply to less than this,
BUILTIN_AREA = 600_000
# or if one factor has at most this many bits.
NARROW_FACTOR_BITS = 64
# From this many limbs of 64 bits in the shorter factor, Karatsuba's method beats the definition.
KARATSUBA_LIMBS = 48
# From this many, over the width of a vector, a transform beats both.
TRANSFORM_LIMBS = 512
# From this share of that, a modulus is worth its spectra,
BARRETT_SHARE = 0.75
# and from this share, 2^k - 1 and 2^k + 1 are worth a weighted transform.
WRAPPING_SHARE = 0.5
# From this many bits, folding by shifts beats one call that divides, modulo h * 2^n + c.
FOLDING_BITS = 2000
# Past this many bits in a product, a plan beats the one call of the mid-size tier.
MIDSIZE_BITS = 1 << 22
# Past this many bits in a factor, a transform goes to the kernel for long products instead. That is
# about as fast there, and takes half the memory.
LONG_BITS = 10**6
# Up to this many products by one long factor, that kernel beats storing the factor's spectrum.
UNSTORED_USES = 2
# A product of ints takes one thread for this much of its plan's cost, in ns.
COST_PER_THREAD = 500_000
# Nothing beats CPython at a power of this many bits.
SHORT_BITS = 9000
# Up to this many bits, CPython's own operators beat a call of ours: for `Integer`, and in arrays.
SHORT_OPERATOR_BITS = 2400
# Up to this many bits in a product of `Integer`, the definition beats such a call.
SCHOOLBOOK_BITS = 10_000
# Up to this many bits, CPython's own square root is fastest,
BUILTIN_ROOT_BITS = 3000
# and up to this many its gcd,
BUILTIN_GCD_BITS = 2500
# and up to this many in a modulus, its remainder and its power.
BUILTIN_MODULUS_BITS = 600
# Up to this many digits, reading decimal text by halves beats arrays,
READ_BY_HALVES_DIGITS = 48_000
# and up to this many bits, so does writing it.
WRITE_BY_HALVES_BITS = 32_000
# Past those, blocks of up to this many words change their base in quadratic time.
REBASE_DIGITS = 126
# Up to this many moduli, the Chinese remainder theorem by halves beats product trees.
FEW_MODULI = 16
# A binomial coefficient sieves up to this many numbers for each of its factors.
SIEVED_PER_FACTOR = 32
# What each prime of a product of ints costs at any length, counted in digits.
DIGITS_PER_CALL = 2000
# Up to this size of the quotient or of the divisor, Python's own division beats any product.
BUILTIN_DIVISION_BITS = 4000
# Below this number, CPython's own factorial is faster.
BUILTIN_FACTORIAL = 3000
# Up to this many bits, CPython's own product beats another level of Schönhage-Strassen.
RECURSION_BITS = 200_000

# ---- Plain lists ----

# Up to this many terms in the shorter operand, the definition is fastest.
DIRECT_LIST_TERMS = 8
# Below this many bits in the shorter packed operand, an int beats a Decimal.
DECIMAL_BITS = 150_000
# Up to this many bits in the shorter factor, CPython's own product is fastest.
CPYTHON_PRODUCT_BITS = 450_000
# The same on PyPy.
PYPY_PRODUCT_BITS = 3_000_000
