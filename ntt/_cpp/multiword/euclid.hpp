// Single steps of Euclid's algorithm on polynomials modulo a wide prime.
//
// An inverse costs hundreds of products here, so no step takes one. A step scales its dividend
// instead, and the scales are divided out at the end.
#pragma once

#include "modulus.hpp"

namespace ntt {
namespace {

// 1 / x by Fermat's little theorem. Both are plain.
template <size_t N>
Number<N> prime_inverse(const Modulus<N>& prime, const Number<N>& x) {
    Number<N> exponent = prime.plain, power = prime.to_aligned(Number<N>{{1}});
    decrease(exponent, Number<N>{{2}});
    for (size_t bit = 64 * prime.limbs; bit-- > 0;) {
        power = prime.multiply(power, prime.to_plain(power));
        if (exponent.limb[bit / 64] >> bit % 64 & 1) power = prime.multiply(power, x);
    }
    return prime.to_plain(power);
}

// A polynomial times a unit.
template <size_t N>
struct ScaledRow {
    Number<N>* terms;  // aligned
    size_t degree;
    Number<N> scale;  // aligned
};

// Replaces `upper` by its remainder, as factor * upper + quotient * lower.
template <size_t N>
void pseudo_divide(const Modulus<N>& prime, ScaledRow<N>& upper, const ScaledRow<N>& lower,
                   Number<N>* quotient) {
    const size_t low = lower.degree, gap = upper.degree - low;
    const Number<N> zero = {}, lead = prime.to_plain(lower.terms[low]);
    const auto times_lead = [&](const Number<N>& plain) {
        return prime.to_plain(prime.multiply(plain, lower.terms[low]));
    };
    Number<N> factor = {{1}};
    // Term i of that sum, where the quotient is known from the term `known` up.
    const auto term = [&](size_t i, size_t known) {
        typename Modulus<N>::Sum sum = {};
        if (!is_zero(upper.terms[i])) prime.add_product(sum, factor, upper.terms[i]);
        for (size_t j = known; j <= lesser(gap, i); ++j) {
            if (!is_zero(lower.terms[i - j]))
                prime.add_product(sum, quotient[j], lower.terms[i - j]);
        }
        return is_zero(sum) ? zero : prime.remainder(sum);
    };
    for (size_t k = gap + 1; k-- > 0;) {  // cancel the term low + k
        quotient[k] = prime.to_plain(prime.subtract(zero, term(low + k, k + 1)));
        for (size_t j = k + 1; j <= gap; ++j) quotient[j] = times_lead(quotient[j]);
        factor = times_lead(factor), upper.scale = prime.multiply(upper.scale, lead);
    }
    for (size_t i = 0; i <= upper.degree; ++i) upper.terms[i] = i < low ? term(i, 0) : zero;
    upper.degree = low;
}

// As `euclid` in kernels/euclid.hpp, and says whether it did that. Every leading coefficient is a
// factor of a scale. So if the scales have an inverse, the steps are right, prime or not.
template <size_t N>
bool euclid(Crew& crew, const Modulus<N>& prime, Numbers rows, size_t floor) {
    const size_t terms = rows.terms;
    const Scratch scratch(3 * terms * sizeof(Number<N>));
    if (!scratch.data) return crew.starve(), false;
    Number<N>* const space = static_cast<Number<N>*>(scratch.data);
    for_each_place(terms, 0, 2 * terms, [&](size_t row, size_t i) {
        space[row * terms + i] = prime.read_aligned(number_at(rows, row, i));
    });
    const Number<N> one = prime.to_aligned(Number<N>{{1}});
    ScaledRow<N> upper = {space, terms - 1, one}, lower = {space + terms, terms - 1, one};
    while (true) {
        while (lower.degree >= floor && is_zero(lower.terms[lower.degree])) --lower.degree;
        if (lower.degree < floor) break;
        pseudo_divide(prime, upper, lower, space + 2 * terms);
        const ScaledRow<N> remainder = upper;
        upper = lower, lower = remainder;
    }
    // One inverse serves both rows.
    const Number<N> both = prime.multiply(upper.scale, prime.to_plain(lower.scale));
    const Number<N> inverse = prime_inverse(prime, prime.to_plain(both));
    if (!is_zero(prime.subtract(prime.multiply(both, inverse), one))) return false;
    const auto write_row = [&](size_t row, const ScaledRow<N>& own, const ScaledRow<N>& other) {
        const Number<N> unscale = prime.to_plain(prime.multiply(other.scale, inverse));
        for (size_t i = 0; i < terms; ++i) {
            prime.write_aligned(number_at(rows, row, i), prime.multiply(own.terms[i], unscale));
        }
    };
    write_row(0, upper, lower), write_row(1, lower, upper);
    return true;
}

}  // namespace
}  // namespace ntt
