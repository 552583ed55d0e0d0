// What an engine offers: one table of loops over raw buffers, free of Python.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ntt {

using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i64 = std::int64_t;
using u128 = unsigned __int128;
using std::size_t;

class Crew;

// Rows of adjacent 64-bit words. A stride of 0 repeats one row for a whole batch.
struct Matrix {
    u64* data;
    size_t rows, terms;
    i64 stride;
};

// Words indexed by (outer, point, inner), with any strides.
struct Box {
    u64* data;
    size_t shape[3];
    i64 stride[3];
};

// A modulus and its table of roots of unity (see transform.hpp).
struct Field {
    u64 prime;
    void* roots;
};

// A transform modulo x^length - 1 of which the first `kept` values are computed. `length` and
// `block` are powers of two, at least 16, and `block` divides `kept`.
struct Layout {
    size_t length, block, kept;
};

enum class Form { reduced, unsigned_words, signed_words, spectrum };

struct Operand {
    Matrix values;
    Form form;
};

// The kernels that depend on the lane type, and so on the size of the prime.
struct TransformKernels {
    size_t word_bytes, width;
    void (*fill_roots)(Field, u64 generator, size_t count);
    void (*forward)(Crew&, Field, Layout, Operand, Matrix spectrum);
    void (*dot)(Crew&, Field, Layout, const Operand*, size_t count, size_t start, Matrix out);
    void (*evaluate)(Crew&, Field, Box values, u64 scale, Box out);
};

constexpr size_t max_operands = 4;
constexpr size_t max_primes = 4;

// The same `count` numbers modulo each of several primes below 2^50. Digit j of a number in the
// mixed radix of the primes is sum(garner[j][i] * digit i, i < j) + garner[j][j] * residue j.
struct Residues {
    size_t primes, count;
    u64 prime[max_primes];
    u64 garner[max_primes][max_primes];
    const u64* values[max_primes];
};

struct Extremes {
    u64 least, greatest;  // to be read as signed if the words were
};

enum class Operation { add, subtract, multiply };
enum class Butterfly { hadamard, subset_sum, subset_difference, superset_sum, superset_difference };

// Everywhere, a modulus or a base of 0 stands for 2^64.
struct Kernels {
    TransformKernels narrow;  // primes below 2^30
    TransformKernels wide;    // primes below 2^50
    TransformKernels full;    // primes below 2^64

    void (*crt_modulo)(Crew&, const Residues&, u64 modulus, u64* out);
    void (*crt_signed)(Crew&, const Residues&, size_t words, u64* out);
    void (*crt_carry)(Crew&, const Residues&, const u64* addend, u64 base, u64* out);
    void (*rebase)(Crew&, Matrix digits, u64 from, u64 to, Matrix out);

    Extremes (*extremes)(Crew&, const u64* words, size_t count, bool is_signed);
    void (*reduce)(Crew&, const u64* words, size_t count, bool is_signed, u64 modulus, u64* out);
    void (*elementwise)(Crew&, Operation, Matrix a, Matrix b, u64 modulus, Matrix out);
    void (*schoolbook)(Crew&, Matrix a, Matrix b, u64 modulus, size_t start, Matrix out);
    void (*butterflies)(Crew&, Butterfly, Matrix values, u64 modulus, Matrix out);
    void (*euclid)(Matrix rows, size_t floor, u64 prime);
};

extern const Kernels avx512_kernels, avx2_kernels, portable_kernels;

}  // namespace ntt
