"""Moving cutoffs, so that small cases reach every path."""

import contextlib
from unittest import mock

from ntt._base import cutoffs
from ntt._core.product import methods, plan
from ntt._engines import engines

COSTS = "VECTOR_COSTS", "PORTABLE_COSTS", "NUMPY_COSTS"

# With these, ints of a few thousand bits meet every tier and every method.
LOW_INTEGER_CUTOFFS = {
    "builtin_per_bit": 100,
    "builtin_bits": 200,
    "newton_bits": 200,
    "lehmer_bits": 150,
    "BUILTIN_AREA": 0,
    "KARATSUBA_LIMBS": 2,
    "TRANSFORM_LIMBS": 16,
    "MIDSIZE_BITS": 6000,
    "LONG_BITS": 3000,
    "FOLDING_BITS": 100,
    "SHORT_BITS": 0,
    "BUILTIN_ROOT_BITS": 100,
    "BUILTIN_GCD_BITS": 1,
    "BUILTIN_MODULUS_BITS": 4,
    "FEW_MODULI": 2,
    "READ_BY_HALVES_DIGITS": 1500,
    "WRITE_BY_HALVES_BITS": 5000,
}


def _forget_plans():
    for function in plan.plan_product, plan.plan_integers, methods.layout_for:
        function.cache_clear()


@contextlib.contextmanager
def moved(**values):
    """Other values for names in `cutoffs`, and for fields of the costs of every engine."""
    fields = {name: values.pop(name) for name in cutoffs.Costs._fields if name in values}
    costs = {name: getattr(cutoffs, name)._replace(**fields) for name in COSTS}
    name = engines.current().name
    with mock.patch.multiple(cutoffs, **{**costs, **values}), engines.using(name) as engine:
        _forget_plans()
        try:
            yield engine
        finally:
            _forget_plans()
