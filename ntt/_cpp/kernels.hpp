// What an engine is: one table of the loops that ntt.h describes, for one instruction set.
#pragma once

#include "ntt.h"
#include "platform/double_words.hpp"

namespace ntt {

class Crew;

using Matrix = ntt_matrix;  // here, a single row that serves a batch has a stride of 0
using Box = ntt_box;
using Field = ntt_field;
using Layout = ntt_layout;
using Operand = ntt_operand;
using Residues = ntt_residues;
using Limbs = ntt_limbs;
using Tables = ntt_tables;

// The kernels that depend on the lane type, and so on the size of the prime.
struct TransformKernels {
    size_t word_bytes, width;
    void (*fill_roots)(Field, u64 generator);
    void (*forward)(Crew&, Field, Layout, Operand, Matrix spectrum);
    void (*dot)(Crew&, Field, Layout, const Operand*, size_t count, size_t start, Matrix out);
    void (*dot_spectra)(Crew&, Field, const Operand*, size_t count, Matrix leads, bool by_lane,
                        Matrix out);
    void (*evaluate)(Crew&, Field, Box values, u64 scale, const u64* ratios, Box out);
    void (*euclid)(Crew&, Matrix rows, size_t floor, u64 prime);
};

struct NaturalKernels {
    void (*multiply)(Crew&, const Tables&, Limbs a, Limbs b, u64* out);
    void (*divide)(Crew&, Limbs a, Limbs b, u64* quotient, u64* rest);
    void (*lehmer)(Matrix rows, size_t floor);
    void (*store_modulus)(Crew&, const Tables&, Limbs m, Limbs reciprocal, u64* spectra);
    void (*multiply_modulo)(Crew&, const Tables&, Limbs m, const u64* spectra, Limbs a, Limbs b,
                            u64* out);
};

// The CRT of an engine has a loop of its own for each number of primes up to this.
constexpr size_t most_crt_primes = 4;

struct Extremes {
    u64 least, greatest;  // to be read as signed if the words were
};

// They trust their arguments, which api/ has checked. One that lacks memory tells its crew.
struct Kernels {
    TransformKernels narrow;  // primes below 2^30
    TransformKernels wide;    // primes below 2^50
    TransformKernels full;    // primes below 2^64
    NaturalKernels naturals;

    void (*crt_modulo)(Crew&, const Residues&, u64 modulus, u64* out);
    void (*crt_signed)(Crew&, const Residues&, size_t words, u64* out);
    void (*crt_carry)(Crew&, const Residues&, const u64* addend, u64 base, u64* out);
    void (*rebase)(Crew&, Matrix digits, u64 from, u64 to, Matrix out);

    Extremes (*extremes)(Crew&, const u64* words, size_t count, bool is_signed);
    void (*reduce)(Crew&, const u64* words, size_t count, bool is_signed, u64 modulus, u64* out);
    void (*elementwise)(Crew&, int operation, Matrix a, Matrix b, u64 modulus, Matrix out);
    void (*schoolbook)(Crew&, Matrix a, Matrix b, u64 modulus, size_t start, Matrix out);
    void (*butterflies)(Crew&, int kind, Matrix values, u64 modulus, Matrix out);
    void (*recur)(Crew&, Matrix taps, const u64* ratios, u64 modulus, u64* out, size_t count);
};

extern const Kernels avx512_kernels, avx512f_kernels, avx2_kernels, neon_kernels, portable_kernels;

}  // namespace ntt
