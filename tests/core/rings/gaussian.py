"""The Gaussian rationals, in lists: a ring that the library has never heard of."""

from sympy import QQ_I

from ntt._core.rings.lists import ListRing


class GaussianRationals(ListRing):
    characteristic = 0
    is_field = True

    def scalar(self, value):
        return QQ_I.convert(value)

    def is_unit(self, value):
        return bool(value)

    def reciprocal(self, value, name):
        if not value:
            raise ZeroDivisionError(f"{name} is 0, which has no inverse")
        return 1 / self.scalar(value)
