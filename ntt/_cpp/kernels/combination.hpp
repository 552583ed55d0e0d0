// Linear combinations of up to four digits below 2^50, for a tile of numbers at a time.
#pragma once

#include "scalar.hpp"

namespace ntt {
namespace {

constexpr size_t crt_tile = 64;  // numbers: few enough for vector and scalar loops to overlap
using Digits = const u64* const[most_crt_primes];  // each readable for a whole tile

// Calls body(Constant<count>), for a count of digits or primes.
template <class Body>
NTT_INLINE void with_constant(size_t count, Body body) {
    unroll<most_crt_primes>([&](auto k) {
        if (count == k + 1) body(Constant<k + 1>());
    });
}

// Modulo any number below 2^50.
template <class Lanes>
class Combination {
  public:
    NTT_SHARED explicit Combination(u64 modulus = 1, const u64* weights = nullptr, size_t count = 0)
        : lanes_(modulus), count_(count), weights_() {
        for (size_t j = 0; j < count; ++j) weights_[j] = lanes_.root(weights[j]);
    }

    // Writes whole vectors.
    NTT_SHARED void apply(Digits& digits, size_t size, u64* out) const {
        with_constant(count_, [&](auto count) { apply_to<count>(digits, size, out); });
    }

  private:
    Lanes lanes_;
    size_t count_;
    typename Lanes::Root weights_[most_crt_primes];

    template <size_t count>
    void apply_to(Digits& digits, size_t size, u64* out) const {
        static_assert(count <= 4, "roomy lanes shrink a sum of four");
        const Lanes lanes = lanes_;
        typename Lanes::Factor factors[count];
        const u64* rows[count];
        for (size_t j = 0; j < count; ++j) {
            factors[j] = lanes.broadcast(weights_[j]), rows[j] = digits[j];
        }
        for (size_t i = 0; i < size; i += Lanes::width) {
            auto sum = lanes.times(lanes.load(rows[0] + i), factors[0]);
            for (size_t j = 1; j < count; ++j) {
                sum = lanes.add(sum, lanes.times(lanes.load(rows[j] + i), factors[j]));
                if (!Lanes::roomy || j + 1 == count) sum = lanes.shrink(sum);
            }
            lanes.store(out + i, sum);
        }
    }
};

// Modulo a number of up to 64 bits, where only the low word of the remainder is found.
//
// Each weight / modulus is cut to 64 bits, so the sum of digit * that falls short of the true
// quotient by less than 2^52 / 2^64. Its whole part is right unless its fraction is that near to 1.
class WordCombination {
  public:
    WordCombination(u64 modulus, const u64* weights, size_t count)
        : modulus_(modulus), divisor_(modulus), count_(count), weights_(), shares_() {
        for (size_t j = 0; j < count; ++j) {
            weights_[j] = weights[j], shares_[j] = divisor_.fraction(weights[j], 64);
        }
    }

    NTT_SHARED void apply(Digits& digits, size_t size, u64* out) const {
        with_constant(count_, [&](auto count) {
            for (size_t i = 0; i < size; ++i) out[i] = remainder<count>(digits, i);
        });
    }

  private:
    u64 modulus_;
    Divisor divisor_;
    size_t count_;
    u64 weights_[most_crt_primes], shares_[most_crt_primes];

    template <size_t count>
    NTT_INLINE u64 remainder(Digits& digits, size_t i) const {
        u128 quotient = 0;
        u64 lower = 0;
        for (size_t j = 0; j < count; ++j) {
            quotient += u128(digits[j][i]) * shares_[j], lower += digits[j][i] * weights_[j];
        }
        if (!NTT_RARELY(~u64(quotient) >> 52 == 0)) return lower - high(quotient) * modulus_;
        u128 sum = 0;  // below 2^52 * modulus, so one division is enough
        for (size_t j = 0; j < count; ++j) sum += u128(digits[j][i]) * weights_[j];
        return divisor_.remainder(high(sum), u64(sum));
    }
};

}  // namespace
}  // namespace ntt
