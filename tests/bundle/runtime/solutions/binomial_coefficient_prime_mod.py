from ntt import io, modular

data = io.read_ints("-")
io.write_ints(modular.binomial(data[2::2], data[3::2], data[1])[:, None], "-")
