import ntt

DIGITS = 6  # in a limb: every sum of products then fits a machine word


def limbs(text):
    return [int(text[max(0, end - DIGITS) : end]) for end in range(len(text), 0, -DIGITS)]


for _ in range(int(input())):
    s, t = input().split()
    carry, pieces = 0, []
    for total in [*ntt.convolve(limbs(s.lstrip("-")), limbs(t.lstrip("-"))), 0]:
        carry, limb = divmod(carry + total, 10**DIGITS)
        pieces.append(str(limb).zfill(DIGITS))
    digits = "".join(pieces[::-1]).lstrip("0")
    print("-" * ((s[0] == "-") != (t[0] == "-")) + digits if digits else 0)
