import ntt

_, a, b = (list(map(int, input().split())) for _ in range(3))
print(" ".join(map(str, ntt.convolve(a, b, 998244353))))
