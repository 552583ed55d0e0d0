import ntt

_, coefficients, points = (list(map(int, input().split())) for _ in range(3))
print(" ".join(map(str, ntt.Poly(coefficients, 998244353)(points))))
