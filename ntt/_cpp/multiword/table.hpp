// The loops of multiword.h that use vectors: one more table for each engine.
#pragma once

#include "../kernels.hpp"
#include "../multiword.h"

namespace ntt {

using Numbers = ntt_numbers;
using Digits30 = ntt_digits30;
using Wrapping = ntt_wrapping;

static inline u64* number_at(const Numbers& numbers, size_t row, size_t term) {
    return numbers.data + i64(row) * numbers.row_stride + i64(term) * numbers.term_stride;
}

// They trust their arguments, which api.cpp has checked.
struct MultiwordKernels {
    const Kernels& engine;  // which they belong to
    void (*split)(Crew&, const u64* primes, Numbers, size_t bits, bool is_signed, Matrix out);
    void (*join_signed)(Crew&, const Residues&, Numbers multiples, Numbers out);
    void (*join_modulo)(Crew&, Limbs modulus, const Residues&, Numbers multiples, Numbers out);

    void (*add)(Digits30 a, Digits30 b, u32* out), (*subtract)(Digits30 a, Digits30 b, u32* out);
    void (*multiply_long)(Crew&, const Tables&, Digits30 a, Digits30 b, u32* out);
    void (*multiply_by_word)(Digits30 a, u64 factor, u32* out);
    void (*fill_weights)(const Tables&, const Wrapping&, const u64* roots);
    void (*split_unevenly)(const Wrapping&, Limbs number, u64* out);
    void (*join_unevenly)(const Wrapping&, const u64* digits, u64* out);
    void (*multiply_wrapping)(Crew&, const Tables&, const Wrapping&, const u64* a, const u64* b,
                              u64* out);
};

extern const MultiwordKernels avx512_multiword, avx512f_multiword, avx2_multiword, neon_multiword,
    portable_multiword;

// The table that belongs to an engine.
const MultiwordKernels& beside(const Kernels& engine);

}  // namespace ntt
