// Plain loops over residues of several limbs.
#pragma once

#include "modulus.hpp"

namespace ntt {
namespace {

// Shares out visit(row, term) for each place of `out`, which takes about `work` products of limbs.
template <class Visit>
void share_places(Crew& crew, const Numbers& out, size_t work, Visit visit) {
    const size_t places = out.rows * out.terms;
    crew.hire(places * work / 8);
    share_range(crew, places, divide_up(1 << 18, work), [&](size_t first, size_t end, size_t) {
        for_each_place(out.terms, first, end, visit);
    });
}

// Horner's rule, N limbs at a time, gives a number modulo M, which is a multiple of m.
template <size_t N>
Number<N> aligned_residue(const Modulus<N>& modulus, Limbs x, bool negative) {
    const Number<N> zero = {}, one = {{1}};
    Number<N> rest = negative ? modulus.subtract(zero, one) : zero;
    for (size_t first = divide_up(x.count, N) * N; first > 0;) {
        first -= N;
        typename Modulus<N>::Sum both = {};
        write_number(both.limb, N, read_number<N>(x.data + first, x.count - first, -u64(negative)));
        write_number(both.limb + N, N, rest);
        rest = modulus.remainder(both);
    }
    return modulus.multiply(rest, modulus.to_aligned(one));
}

template <size_t N>
void reduce(Crew& crew, const Modulus<N>& modulus, Numbers numbers, bool is_signed, Numbers out) {
    share_places(crew, out, numbers.limbs, [&](size_t row, size_t term) {
        const Limbs x = {number_at(numbers, row, term), numbers.limbs};
        const bool negative = is_signed && x.data[x.count - 1] >> 63;
        const Number<N> low = read_number<N>(x.data, x.count);
        if (!negative && trimmed(x).count <= N && is_below(low, modulus.plain)) {
            modulus.write(number_at(out, row, term), low);
        } else {
            modulus.write_aligned(number_at(out, row, term), aligned_residue(modulus, x, negative));
        }
    });
}

template <size_t N>
void elementwise(Crew& crew, const Modulus<N>& modulus, int operation, Numbers a, Numbers b,
                 Numbers out) {
    const size_t work = operation == NTT_MULTIPLY ? 3 * N * N : N;
    share_places(crew, out, work, [&](size_t row, size_t term) {
        const Number<N> x = modulus.read(number_at(a, row, term));
        const u64* const y = number_at(b, row, term);
        u64* const z = number_at(out, row, term);
        if (operation == NTT_ADD) {
            modulus.write(z, sum_modulo(x, modulus.read(y), modulus.plain));
        } else if (operation == NTT_SUBTRACT) {
            modulus.write(z, difference_modulo(x, modulus.read(y), modulus.plain));
        } else {
            modulus.write_aligned(z, modulus.multiply(x, modulus.read_aligned(y)));
        }
    });
}

// Each coefficient is summed in full, and reduced once.
template <size_t N>
void schoolbook(Crew& crew, const Modulus<N>& modulus, Numbers a, Numbers b, size_t start,
                Numbers out) {
    share_places(crew, out, N * N * (2 + b.terms), [&](size_t row, size_t term) {
        const size_t k = start + term, end = lesser(b.terms, k + 1);
        typename Modulus<N>::Sum sum = {};
        for (size_t j = k < a.terms ? 0 : k - a.terms + 1; j < end; ++j) {
            modulus.add_product(sum, modulus.read(number_at(a, row, k - j)),
                                modulus.read(number_at(b, row, j)));
        }
        const Number<N> coefficient = modulus.remainder(modulus.to_aligned(sum));
        modulus.write_aligned(number_at(out, row, term), coefficient);
    });
}

}  // namespace
}  // namespace ntt
