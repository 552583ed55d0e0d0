// Plain loops over words, written for the compiler to vectorise.
#pragma once

#include "../runtime/arena.hpp"
#include "../runtime/crew.hpp"
#include "scalar.hpp"

namespace ntt {
namespace {

constexpr size_t elementwise_task = 1 << 15;

// These take values below the modulus m. With m = 0 they wrap, which is arithmetic modulo 2^64.
NTT_INLINE u64 subtract_modulo(u64 x, u64 y, u64 m) { return x - y + (x < y ? m : 0); }
NTT_INLINE u64 add_modulo(u64 x, u64 y, u64 m) { return subtract_modulo(x, m - y, m); }

// x - q * m in [0, m), given the low word of x, and x / m < 2^50 with a relative error below
// 2^-50. Then q is off by at most 1, the remainder is in [-m, 2m), and its low word tells all.
NTT_INLINE u64 remainder_near(u64 x, double quotient, u64 m) {
    const i64 rest = i64(x - u64(i64(quotient)) * m);
    return u64(rest < 0 ? rest + i64(m) : rest >= i64(m) ? rest - i64(m) : rest);
}

// Calls use(multiply) with the fastest product of two values below m.
template <class Use>
void with_multiplication(u64 m, Use use) {
    if (m - 1 < u64(1) << 50) {
        use([m, reciprocal = 1 / double(m)](u64 x, u64 y) {  // three roundings of 2^-53 each
            return remainder_near(x * y, double(i64(x)) * double(i64(y)) * reciprocal, m);
        });
    } else {
        use([divisor = Divisor(m)](u64 x, u64 y) { return divisor.multiply(x, y); });
    }
}

inline Extremes extremes(Crew& crew, const u64* words, size_t count, bool is_signed) {
    const size_t workers = crew.hire(count / 4);
    const Scratch scratch(workers * sizeof(Extremes));
    Extremes* const parts = static_cast<Extremes*>(scratch.data);
    const u64 flip = u64(is_signed) << 63;  // puts signed words in unsigned order
    for (size_t k = 0; k < workers; ++k) parts[k] = {~u64(0), 0};
    share_range(crew, count, elementwise_task, [&](size_t i, size_t end, size_t worker) {
        u64 least = parts[worker].least, greatest = parts[worker].greatest;
        for (; i < end; ++i) {
            least = lesser(least, words[i] ^ flip), greatest = greater(greatest, words[i] ^ flip);
        }
        parts[worker] = {least, greatest};
    });
    for (size_t k = 1; k < workers; ++k) {
        parts[0].least = lesser(parts[0].least, parts[k].least);
        parts[0].greatest = greater(parts[0].greatest, parts[k].greatest);
    }
    return {parts[0].least ^ flip, parts[0].greatest ^ flip};
}

inline void reduce(Crew& crew, const u64* words, size_t count, bool is_signed, u64 modulus,
                   u64* out) {
    crew.hire(count);
    share_range(crew, count, elementwise_task, [&](size_t i, size_t end, size_t) {
        const Divisor divisor(modulus);
        const u64 wrap = is_signed ? divisor.remainder(0, -modulus) : 0;  // 2^64 modulo the modulus
        for (; i < end; ++i) {
            out[i] =
                subtract_modulo(divisor.remainder(0, words[i]), wrap & -(words[i] >> 63), modulus);
        }
    });
}

// Applies `operation` to a and b, where b has as many terms as a, or one.
template <class Function>
void for_each_pair(Crew& crew, Matrix a, Matrix b, Matrix out, Function function) {
    crew.hire(out.rows * out.terms / 2);
    share_range(crew, out.rows * out.terms, elementwise_task, [&](size_t at, size_t end, size_t) {
        const Function local = function;
        for (size_t row = at / out.terms, first = at % out.terms; at < end; ++row, first = 0) {
            const size_t last = lesser(out.terms, first + end - at);
            const u64 *x = row_of(a, row), *y = row_of(b, row), constant = *y;
            u64* const z = row_of(out, row);
            if (b.terms == 1) {
                for (size_t i = first; i < last; ++i) z[i] = local(x[i], constant);
            } else {
                for (size_t i = first; i < last; ++i) z[i] = local(x[i], y[i]);
            }
            at += last - first;
        }
    });
}

inline void elementwise(Crew& crew, Operation operation, Matrix a, Matrix b, u64 m, Matrix out) {
    const auto apply = [&](auto function) { for_each_pair(crew, a, b, out, function); };
    if (operation == Operation::add) {
        apply([m](u64 x, u64 y) { return add_modulo(x, y, m); });
    } else if (operation == Operation::subtract) {
        apply([m](u64 x, u64 y) { return subtract_modulo(x, y, m); });
    } else {
        with_multiplication(m, apply);
    }
}

}  // namespace
}  // namespace ntt
