// A product of digits by transform, in the cache and with little to set up.
//
// It runs the transform of kernels/transform.hpp directly: at these sizes the strips of
// kernels/product.hpp save no memory traffic.
#pragma once

#include "../kernels/leaves.hpp"
#include "../kernels/truncated.hpp"
#include "../runtime/arena.hpp"
#include "../runtime/crew.hpp"
#include "limbs.hpp"

namespace ntt {
namespace {

// Modulo x^length - 1, of which `kept` values are computed.
struct DigitShape {
    size_t length, kept;
};

// For a product that does not wrap around. Finer steps than a 32nd cost more than they save.
inline DigitShape shape_for(size_t terms) {
    const size_t length = transform_length(terms), step = greater(8, length / 32);
    return {length, divide_up(terms, step) * step};
}

// After `multiply`, coefficient i is d[0][i] + d[1][i] * p0 + d[2][i] * p0 * p1, for d = `digits`.
template <class Lanes>
class DigitProduct {
    using Vector = typename Lanes::Vector;
    static constexpr size_t width = Lanes::width;

  public:
    // If there is no memory, the crew stops, and so the methods do nothing.
    DigitProduct(Crew& crew, const Tables& tables, DigitShape shape)
        : crew_(crew),
          tables_(tables),
          shape_(shape),
          size_(shape.length / width),
          kept_(shape.kept / width),
          workers_(lesser(3, crew.hire(shape.kept))),
          scratch_((3 + workers_) * shape.length * sizeof(u64)) {
        if (!scratch_.data) crew.starve();
    }

    const u64* digits(size_t prime) const { return reinterpret_cast<const u64*>(row(prime)); }

    // Writes `length` words for each prime.
    void store(Limbs a, u64* spectra) {
        for_each_prime([&](const Transform<Lanes>& transform, size_t prime, size_t) {
            forward(transform, a, reinterpret_cast<Vector*>(spectra) + prime * size_);
        });
    }

    // By b, or by its `spectra` unless those are null. Coefficients before `first` are skipped.
    void multiply(Limbs a, Limbs b, const u64* spectra = nullptr, size_t first = 0) {
        for_each_prime([&](const Transform<Lanes>& transform, size_t prime, size_t worker) {
            Vector *const data = row(prime), *const spare = row(3 + worker);
            const Vector* other = data;
            forward(transform, a, data);
            if (spectra) {
                other = reinterpret_cast<const Vector*>(spectra) + prime * size_;
            } else if (a.data != b.data || a.count != b.count) {
                forward(transform, b, spare), other = spare;
            }
            multiply_leaves<1>(transform, data, other, data, 0, kept_);
            inverse_truncated(transform, data, size_, 1, 0, kept_);
        });
        if (crew_.stopped()) return;
        unroll<3>([&](auto j) { make_digits<j>(first / width); });
    }

    // `count` limbs of the sum of coefficient[first + i] * 2^(64 * i).
    //
    // That is D0 + p0 * (D1 + p1 * D2), where Dk has the limbs d[k]. Each of those two products by
    // a prime carries less than 2^51, so a digit and a carry together fit a word.
    void carry(size_t first, u64* out, size_t count) const {
        if (crew_.stopped()) return;
        const u64 p0 = tables_.fields[0].prime, p1 = tables_.fields[1].prime;
        const u64 *d0 = digits(0) + first, *d1 = digits(1) + first, *d2 = digits(2) + first;
        u64 inner = 0, outer = 0;
        size_t i = 0;
        for (const size_t end = lesser(count, shape_.kept - first); i < end; ++i) {
            out[i] = multiply_add(multiply_add(d2[i], p1, d1[i], inner), p0, d0[i], outer);
        }
        for (; i < count; ++i) out[i] = multiply_add(inner, p0, 0, outer), inner = 0;
    }

  private:
    Crew& crew_;
    const Tables& tables_;
    const DigitShape shape_;
    const size_t size_, kept_, workers_;  // the first two in vectors
    const Scratch scratch_;

    Vector* row(size_t index) const { return static_cast<Vector*>(scratch_.data) + index * size_; }

    template <class Body>
    void for_each_prime(Body body) {
        if (crew_.stopped()) return;
        share(workers_ > 1 ? &crew_ : nullptr, 3, [&](size_t prime, size_t worker) {
            body(Transform<Lanes>(tables_.fields[prime]), prime, worker);
        });
    }

    void forward(const Transform<Lanes>& transform, Limbs a, Vector* data) const {
        const Lanes lanes = transform.lanes;
        const auto two_to_32 = lanes.broadcast(lanes.root(u64(1) << 32));
        const auto residues = [&](const u64* words) {  // any 32 bits are tight for such a prime
            const auto [lower, upper] = lanes.split(words, 0);
            return lanes.add(lower, lanes.times(upper, two_to_32));
        };
        size_t given = 0;
        for (; given < a.count / width; ++given) data[given] = residues(a.data + given * width);
        if (a.count % width) {
            u64 last[width];
            assign(last, width, above(a, given * width));
            data[given++] = residues(last);
        }
        forward_truncated(transform, data, size_, 1, 0, given, kept_);
    }

    // Garner's step for prime j, in place. It also takes out the factors that the residues have:
    // the size, and 1 / 2^leaf_shift from the leaves.
    // kernels/crt.hpp reads reduced words, which would cost a pass more than these loose vectors.
    template <int j>
    void make_digits(size_t first) const {
        const Lanes lanes(tables_.fields[j].prime);
        const Divisor& divisor = lanes.divisor;
        const u64* const weights = tables_.weights + j * (j + 1) / 2;
        const u64 over_size = lanes.prime - ((lanes.prime - 1) >> floor_log2(size_));
        const u128 radix = u128(1) << Lanes::leaf_shift;
        const u64 radix_residue = divisor.remainder(high(radix), u64(radix));
        const u64 scale = divisor.multiply(divisor.multiply(weights[j], over_size), radix_residue);
        typename Lanes::Factor factors[j + 1];
        const u64* earlier[j + 1];
        for (int k = 0; k <= j; ++k) {
            factors[k] = lanes.broadcast(lanes.root(k < j ? weights[k] : scale));
            earlier[k] = digits(k);
        }
        Vector* const data = row(j);
        for (size_t i = first, end = kept_; i < end; ++i) {
            Vector sum = lanes.times(data[i], factors[j]);
            for (int k = 0; k < j; ++k) {
                const Vector part = lanes.times(lanes.load(earlier[k] + i * width), factors[k]);
                sum = lanes.shrink(lanes.add(sum, part));
            }
            lanes.store(reinterpret_cast<u64*>(data + i), sum);
        }
    }
};

}  // namespace
}  // namespace ntt
