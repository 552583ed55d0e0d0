from ntt import io, modular

P = 998244353
io.write_ints(modular.factorial(io.read_ints("-")[1:], P)[:, None], "-")
