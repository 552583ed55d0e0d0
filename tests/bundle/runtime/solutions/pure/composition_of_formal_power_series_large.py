import ntt

(n,), f, g = (list(map(int, input().split())) for _ in range(3))
print(" ".join(map(str, ntt.series.compose(f, g, n, 998244353))))
