"""A product, and each status, through ntt.h with ctypes alone: python through_ctypes.py LIBRARY."""

import ctypes
import sys
from ctypes import byref, c_char_p, c_int, c_int64, c_size_t, c_uint64, c_void_p

P, PRIMITIVE_ROOT = 998244353, 3
OK, BAD_ARGUMENT, NO_MEMORY, INTERRUPTED = range(4)
Question = ctypes.CFUNCTYPE(c_int)


def struct(**fields):
    return type("Struct", (ctypes.Structure,), {"_fields_": list(fields.items())})


Call = struct(engine=c_void_p, workers=c_size_t, interrupted=Question, error=c_char_p)
Matrix = struct(data=c_void_p, rows=c_size_t, terms=c_size_t, stride=c_int64)
Field = struct(prime=c_uint64, roots=c_void_p, count=c_size_t)
Layout = struct(length=c_size_t, block=c_size_t, kept=c_size_t)
Operand = struct(values=Matrix, form=c_int)

library = ctypes.CDLL(sys.argv[1])
library.ntt_engine_at.restype, library.ntt_engine_name.restype = c_void_p, c_char_p


def row(words):
    return Matrix(ctypes.addressof(words), 1, len(words), 0)


def multiply(call, a, b, layout, leaves):
    """The status, and the product. The table is for that many leaves, or only claims to be."""
    table = (c_uint64 * 1024)()
    field = Field(P, ctypes.addressof(table), 512)
    generator = c_uint64(pow(PRIMITIVE_ROOT, (P - 1) // 1024, P))
    assert library.ntt_fill_roots(byref(call), generator, byref(field)) == OK
    field.count = leaves // 2
    x, y, out = (c_uint64 * len(a))(*a), (c_uint64 * len(b))(*b), (c_uint64 * (len(a + b) - 1))()
    pair = (Operand * 2)(Operand(row(x), 0), Operand(row(y), 0))
    arguments = byref(field), byref(layout), pair, c_size_t(1), c_size_t(0), byref(row(out))
    return library.ntt_dot(byref(call), *arguments), list(out)


def check_engine(engine):
    a, b = [pow(5, i, P) for i in range(700)], [P - 1] * 300
    expected = [-sum(a[max(0, k - 299) : k + 1]) % P for k in range(999)]
    call = Call(engine, 1)
    assert multiply(call, a, b, Layout(1024, 256, 1024), 1024) == (OK, expected)

    assert multiply(call, a, b, Layout(1024, 256, 512), 1024)[0] == BAD_ARGUMENT
    assert call.error == b"the window does not fit the layout"
    assert multiply(call, a, b, Layout(1024, 256, 1024), 2)[0] == BAD_ARGUMENT
    assert call.error == b"there are too few roots for the length"
    # No machine has the scratch for this, which is asked for before anything is read.
    assert multiply(call, a, b, Layout(2**56, 2**50, 2**56), 2**56)[0] == NO_MEMORY

    words = (c_uint64 * 2**22)()  # whose square by the definition would take an hour
    call.interrupted = Question(lambda: 1)
    factor, out = byref(row(words)), (c_uint64 * 2**22)()
    arguments = factor, factor, c_uint64(P), c_size_t(0), byref(row(out))
    assert library.ntt_schoolbook(byref(call), *arguments) == INTERRUPTED


assert library.ntt_version() == 6
for index in range(99):
    engine = library.ntt_engine_at(c_size_t(index))
    if not engine:
        break
    check_engine(engine)
    print(library.ntt_engine_name(c_void_p(engine)).decode())
assert not {"ntt", "numpy"} & set(sys.modules)
