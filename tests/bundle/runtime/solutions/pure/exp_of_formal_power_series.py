import ntt

(n,), a = (list(map(int, input().split())) for _ in range(2))
print(" ".join(map(str, ntt.series.exp(a, n, 998244353))))
