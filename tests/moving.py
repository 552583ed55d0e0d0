"""Moving cutoffs, so that small cases reach every path."""

import contextlib
from unittest import mock

from ntt._backend import engines
from ntt._base import cutoffs
from ntt._product import plan

COSTS = "VECTOR_COSTS", "PORTABLE_COSTS", "NUMPY_COSTS"


def _forget_plans():
    for function in plan.plan_product, plan.plan_integers, plan.layout_for:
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
