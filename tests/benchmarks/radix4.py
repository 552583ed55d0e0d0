"""The rival on PyPy: a plain radix-4 transform for 998244353 alone, as a contestant would write it.

The modulus is a constant, so PyPy turns each `%` into products. The series use the usual tricks:
products that wrap around, and transforms that are used twice.
"""

P = 998244353
ROOTS = [pow(3, (P - 1) >> k, P) for k in range(24)]  # of order 2^k
IMAGINARY = ROOTS[2]


def _rates(roots, first):
    """What takes the root of node j to that of j + 1, by the number of trailing ones of j."""
    rates, undone = [], 1
    for root in roots[first:]:
        rates.append(root * undone % P)
        undone = undone * pow(root, P - 2, P) % P
    return rates


RATES = _rates(ROOTS, 3)
INVERSE_RATES = [pow(rate, P - 2, P) for rate in RATES]


def _top_level(a):
    half = len(a) // 2
    for i in range(half):
        x, y = a[i], a[i + half]
        a[i], a[i + half] = (x + y) % P, (x - y) % P


def forward(values, length):
    a, size = values + [0] * (length - len(values)), length
    if length.bit_length() % 2 == 0:
        _top_level(a)
        size //= 2
    while size > 1:
        size, w1 = size // 4, 1
        for node in range(length // (4 * size)):
            w2 = w1 * w1 % P
            w3 = w2 * w1 % P
            for i in range(4 * size * node, 4 * size * node + size):
                a0, a1 = a[i], a[i + size] * w1
                a2, a3 = a[i + 2 * size] * w2, a[i + 3 * size] * w3
                turned = (a1 - a3) % P * IMAGINARY
                a[i], a[i + size] = (a0 + a2 + a1 + a3) % P, (a0 + a2 - a1 - a3) % P
                a[i + 2 * size], a[i + 3 * size] = (a0 - a2 + turned) % P, (a0 - a2 - turned) % P
            w1 = w1 * RATES[(~node & node + 1).bit_length() - 1] % P
    return a


def product_back(x, y):
    """The coefficients of the product of two transforms."""
    length, size = len(x), 1
    scale = pow(length, P - 2, P)
    a = [x[i] * y[i] % P * scale % P for i in range(length)]
    while 4 * size <= length:
        w1 = 1
        for node in range(length // (4 * size)):
            w2 = w1 * w1 % P
            w3 = w2 * w1 % P
            for i in range(4 * size * node, 4 * size * node + size):
                a0, a1, a2, a3 = a[i], a[i + size], a[i + 2 * size], a[i + 3 * size]
                turned = (a3 - a2) * IMAGINARY % P
                a[i], a[i + size] = (a0 + a1 + a2 + a3) % P, (a0 - a1 + turned) * w1 % P
                a[i + 2 * size] = (a0 + a1 - a2 - a3) * w2 % P
                a[i + 3 * size] = (a0 - a1 - turned) * w3 % P
            w1 = w1 * INVERSE_RATES[(~node & node + 1).bit_length() - 1] % P
        size *= 4
    if size < length:
        _top_level(a)
    return a


def convolve(a, b):
    terms = len(a) + len(b) - 1
    length = 1 << (terms - 1).bit_length()
    return product_back(forward(a, length), forward(b, length))[:terms]


def _doubled_inverse(a, g, g_spectrum):
    m = len(g)
    error = product_back(forward(a[: 2 * m], 2 * m), g_spectrum)[m:]
    return g + [-x % P for x in product_back(forward(error, 2 * m), g_spectrum)[:m]]


def inverse(a, n):
    g = [pow(a[0], P - 2, P)]
    while len(g) < n:
        g = _doubled_inverse(a, g, forward(g, 2 * len(g)))
    return g[:n]


def exp(a, n):
    over = [0, 1]
    for i in range(2, 2 * n):
        over.append(-(P // i) * over[P % i] % P)
    slope, f, g = [i * x % P for i, x in enumerate(a)], [1], [1]
    while (m := len(f)) < n:
        f_spectrum, g_spectrum = forward(f, 2 * m), forward(g, 2 * m)
        high = product_back(forward(slope[: 2 * m], 2 * m), f_spectrum)[m:]
        d_slope = product_back(forward(high, 2 * m), g_spectrum)
        d = [d_slope[i] * over[m + i] % P for i in range(m)]
        f = f + product_back(forward(d, 2 * m), f_spectrum)[:m]
        if 2 * m < n:
            g = _doubled_inverse(f, g, g_spectrum)
    return f[:n]
