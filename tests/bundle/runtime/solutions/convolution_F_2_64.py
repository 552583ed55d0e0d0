from ntt import GF, convolve, io

data = io.read_ints("-")
n = data[0]
io.write_ints(convolve(data[2 : 2 + n], data[2 + n :], GF(2, 2**64 + 0b11011)), "-")
