from ntt import convolve, io

data = io.read_ints("-")
p, k = data[:2]
f, g = data[2 + k :].reshape(2, 1, *data[2 : 2 + k][::-1])
io.write_ints(convolve(f, g, p, mode="cyclic").ravel(), "-")
