from ntt import convolve, io

data = io.read_ints("-")
n = data[0]
io.write_ints(convolve(data[2 : 2 + n], data[2 + n :], 2**64), "-")
