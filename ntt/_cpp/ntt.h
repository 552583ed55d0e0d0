/* The kernels of ntt: loops over buffers of 64-bit words, for C99 and whatever can call it.
 *
 * The caller owns every buffer, and chooses the primes and most lengths. A kernel checks that the
 * sizes fit together. It does not check values, such as that a term is below its modulus.
 * Nothing is locked, so any number of threads may call at once, each with its own ntt_call.
 *
 * A modulus or a base of 0 stands for 2^64. "Residues" are unsigned words below their modulus.
 */
#ifndef NTT_H
#define NTT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if !defined(_WIN32)
#define NTT_API __attribute__((visibility("default")))
#elif defined(NTT_BUILDS_LIBRARY)
#define NTT_API __declspec(dllexport)
#else
#define NTT_API
#endif

/* Goes up with every change to this file that a compiled caller could notice. */
#define NTT_VERSION 6

/* The NTT_VERSION that the library was built with. Compare it with yours before any other call. */
NTT_API int ntt_version(void);

/* ---- Engines and calls ---- */

/* The kernels as compiled for one instruction set. */
typedef struct ntt_engine ntt_engine;

/* The engines that this CPU can run, fastest first from index 0, and then NULL. */
NTT_API const ntt_engine* ntt_engine_at(size_t index);
NTT_API const char* ntt_engine_name(const ntt_engine* engine);

/* What every kernel returns. After anything but NTT_OK, its output means nothing. */
typedef int ntt_status;
enum { NTT_OK, NTT_BAD_ARGUMENT, NTT_NO_MEMORY, NTT_INTERRUPTED };

typedef struct ntt_call {
    const ntt_engine* engine;
    size_t workers;           /* the most threads to use, the caller's included */
    int (*interrupted)(void); /* NULL, or asked ten times a second on the caller's thread */
    const char* error;        /* set by a kernel that fails: the cause, as static text */
} ntt_call;

/* ---- Memory ---- */

/* Uninitialised bytes on a 64-byte boundary, or NULL. Release them with the same size. */
NTT_API void* ntt_allocate(size_t bytes);
NTT_API void ntt_release(void* data, size_t bytes);

/* Released blocks and the kernels' scratch are kept for reuse, up to this many bytes. */
#define NTT_ARENA_CAPACITY ((size_t)256 << 20)
NTT_API size_t ntt_arena_bytes(void);
NTT_API void ntt_empty_arena(void);

/* ---- Arrays ---- */

/* Rows of adjacent words, `stride` words apart. An input has as many rows as the output, or one
 * that serves them all. A kernel writes only through the arguments that it calls `out`. */
typedef struct ntt_matrix {
    uint64_t* data;
    size_t rows, terms;
    int64_t stride;
} ntt_matrix;

/* Words indexed by (outer, point, inner), with any strides, counted in words. */
typedef struct ntt_box {
    uint64_t* data;
    size_t shape[3];
    int64_t stride[3];
} ntt_box;

/* ---- Transforms ---- */

/* How an engine holds numbers modulo a prime. A product's transform stops `width` terms short of
 * single values, so a transform of `length` terms is a tree with length / width leaves. If its
 * field has only half the roots for that, and a block has the room, leaves are twice as long. */
typedef struct ntt_lanes {
    size_t word_bytes, width;
} ntt_lanes;

NTT_API ntt_lanes ntt_lanes_for(const ntt_engine* engine, uint64_t prime);

/* An odd prime and `count` of its roots of unity, a power of two. Each root takes 2 * word_bytes
 * bytes. They serve trees of up to 2 * count leaves, on the engine that made them. */
typedef struct ntt_field {
    uint64_t prime;
    void* roots;
    size_t count;
} ntt_field;

/* Fills the table of `out`, from a root of unity of order 2 * count. */
NTT_API ntt_status ntt_fill_roots(ntt_call* call, uint64_t generator, const ntt_field* out);

/* A transform modulo x^length - 1, of which the first `kept` values are computed. That is enough
 * for a product of `kept` terms, and a longer one wraps around only if `kept` is `length`.
 * `length` and `block` are powers of two from 16 up, and `block` divides `kept`. */
typedef struct ntt_layout {
    size_t length, block, kept;
} ntt_layout;

/* What the words of an operand are. The first three are at most `kept` coefficients. */
enum { NTT_REDUCED, NTT_UNSIGNED, NTT_SIGNED, NTT_SPECTRUM };

typedef struct ntt_operand {
    ntt_matrix values;
    int form;
} ntt_operand;

/* The spectrum of each row, for ntt_dot with the same engine, field and layout. A spectrum has
 * kept * word_bytes bytes, and starts on a 64-byte boundary. */
NTT_API ntt_status ntt_forward(ntt_call* call, const ntt_field* field, const ntt_layout* layout,
                               const ntt_operand* operand, const ntt_matrix* out);

/* The coefficients from `start` on of x[0] * x[1] + x[2] * x[3] + ..., for any number of pairs. */
NTT_API ntt_status ntt_dot(ntt_call* call, const ntt_field* field, const ntt_layout* layout,
                           const ntt_operand* x, size_t pairs, size_t start, const ntt_matrix* out);

/* The same sum as a spectrum, for spectra of one length n that leave out no values, and a field
 * with roots for all the leaves. If `out` has length n / 2, that is of the upper half of the sum.
 * If it has length 2n, it is of the whole sum, whose highest term is known to be lead * x^n.
 * `leads` is one row, with that residue for each polynomial, or one for them all.
 *
 * With `by_lane`, a row stands for `width` polynomials, of which it has the terms in turn. */
NTT_API ntt_status ntt_dot_spectra(ntt_call* call, const ntt_field* field, const ntt_operand* x,
                                   size_t pairs, const ntt_matrix* leads, int by_lane,
                                   const ntt_matrix* out);

/* out[i][k][j] = scale * sum(residues[i][t][j] * w^(t * k)), for a power of two of points. The
 * root w is the power of the table's generator whose order is the number of points. Unless `ratios`
 * is NULL, it has a residue for each j, and that result is also multiplied by ratios[j]^k. */
NTT_API ntt_status ntt_evaluate(ntt_call* call, const ntt_field* field, const ntt_box* residues,
                                uint64_t scale, const uint64_t* ratios, const ntt_box* out);

/* ---- The Chinese remainder theorem ---- */

/* The same `count` numbers modulo each of one to four odd primes below 2^50, whose product is P.
 *
 * A number is d0 + d1 * p0 + d2 * p0 * p1 + ... `weights` is a triangle, one row after the other.
 * Row j has j + 1 residues, which weigh d0 .. d(j-1) and then values[j] to give dj modulo pj. */
typedef struct ntt_residues {
    size_t primes, count;
    const uint64_t* prime;
    const uint64_t* weights;
    const uint64_t* const* values;
} ntt_residues;

/* Where the next three write `count` words, `out` may be one of the arrays of values. */

/* Each number, taken in [0, P), modulo `modulus`. */
NTT_API ntt_status ntt_crt_modulo(ntt_call* call, const ntt_residues* residues, uint64_t modulus,
                                  uint64_t* out);

/* Each number, taken in (-P/2, P/2), as `words` words of two's complement, lowest first. `words`
 * is the number of primes, or 1 for the lowest word alone. */
NTT_API ntt_status ntt_crt_signed(ntt_call* call, const ntt_residues* residues, size_t words,
                                  uint64_t* out);

/* The lowest `count` digits of sum((number[i] + addend[i]) * base^i), the numbers taken in [0, P).
 * The base is at least 3, and `addend` may be NULL. */
NTT_API ntt_status ntt_crt_carry(ntt_call* call, const ntt_residues* residues,
                                 const uint64_t* addend, uint64_t base, uint64_t* out);

/* ---- Plain loops ---- */

/* The least of one or more words in out[0] and the greatest in out[1], signed if the words are. */
NTT_API ntt_status ntt_extremes(ntt_call* call, const uint64_t* words, size_t count, int is_signed,
                                uint64_t* out);

/* The residues of words. `out` may be `words`. */
NTT_API ntt_status ntt_reduce(ntt_call* call, const uint64_t* words, size_t count, int is_signed,
                              uint64_t modulus, uint64_t* out);

enum { NTT_ADD, NTT_SUBTRACT, NTT_MULTIPLY };

/* Combines residues term by term. The rows of `b` are as long as those of `a`, or have one term. */
NTT_API ntt_status ntt_elementwise(ntt_call* call, int operation, const ntt_matrix* a,
                                   const ntt_matrix* b, uint64_t modulus, const ntt_matrix* out);

/* The coefficients from `start` on of a * b, by the definition, for residues. `b` is the shorter.
 */
NTT_API ntt_status ntt_schoolbook(ntt_call* call, const ntt_matrix* a, const ntt_matrix* b,
                                  uint64_t modulus, size_t start, const ntt_matrix* out);

/* What becomes of the entries (x, y) whose indices lack and have one bit. */
enum {
    NTT_HADAMARD,           /* (x + y, x - y) */
    NTT_SUBSET_SUM,         /* (x, y + x) */
    NTT_SUBSET_DIFFERENCE,  /* (x, y - x) */
    NTT_SUPERSET_SUM,       /* (x + y, y) */
    NTT_SUPERSET_DIFFERENCE /* (x - y, y) */
};

/* Applies one of those across every bit, in rows of a power of two of residues, not in place. */
NTT_API ntt_status ntt_butterflies(ntt_call* call, int kind, const ntt_matrix* residues,
                                   uint64_t modulus, const ntt_matrix* out);

/* `out` holds two polynomials modulo a prime, (upper, lower), and the last term of the upper is not
 * zero. They become (lower, upper modulo lower), until the lower has at most `floor` terms.
 * A third row, if there is one, gets the highest term of each divisor, in that term's place. */
NTT_API ntt_status ntt_euclid(ntt_call* call, size_t floor, uint64_t prime, const ntt_matrix* out);

/* Adds sum((u[j] + v[j] * ratios[i]) * out[i - d[j]]) to each residue out[i] in turn. The rows of
 * `taps` are d, which is positive, u and v. If `ratios` is NULL, they are all zero. */
NTT_API ntt_status ntt_recur(ntt_call* call, const ntt_matrix* taps, const uint64_t* ratios,
                             uint64_t modulus, const ntt_matrix* out);

/* ---- A whole short product, for callers that pay for every call ---- */

/* Which `count` terms of a * b are wanted, from `start` on. With a `period`, those are then taken
 * modulo x^period - 1, or x^period + 1 if it `alternates`, which leaves `period` terms. */
typedef struct ntt_short {
    uint64_t modulus;
    size_t a_terms, b_terms, start, count, period;
    int alternates, a_signed, b_signed;
} ntt_short;

/* Multiplies any words by the definition. Here a modulus of 0 asks for the exact result in signed
 * words, and it is NTT_BAD_ARGUMENT if that may not fit. */
NTT_API ntt_status ntt_short_product(ntt_call* call, const ntt_short* shape, const uint64_t* a,
                                     const uint64_t* b, uint64_t* out);

/* ---- Mid-sized natural numbers, for callers that pay for every call ---- */

/* A natural number, lowest word first. */
typedef struct ntt_limbs {
    const uint64_t* data;
    size_t count;
} ntt_limbs;

/* Three primes of 50 bits, and their `weights` as in ntt_residues. A product takes the definition,
 * Karatsuba's method or a transform, by the limbs of its shorter factor. */
typedef struct ntt_tables {
    ntt_field fields[3];
    const uint64_t* weights;
    size_t karatsuba_limbs, transform_limbs;
} ntt_tables;

/* A product has at most twice this many limbs. */
#define NTT_MOST_LIMBS ((size_t)1 << 19)

/* a * b, in as many limbs as both have. */
NTT_API ntt_status ntt_multiply(ntt_call* call, const ntt_tables* tables, const ntt_limbs* a,
                                const ntt_limbs* b, uint64_t* out);

/* The remainder in as many limbs as `b` has, and then the quotient: one more in all than `a` has.
 * It takes quadratic time. */
NTT_API ntt_status ntt_divide(ntt_call* call, const ntt_limbs* a, const ntt_limbs* b,
                              uint64_t* out);

/* The first two rows of `out` hold a and b. Each takes multiples of the other from itself and stays
 * at least 2^floor, while their top 128 bits tell how. Four more rows, if there are any, get the
 * matrix that leads back: the old a is row 2 times a, plus row 3 times b, and b has rows 4 and 5.
 */
NTT_API ntt_status ntt_lehmer(ntt_call* call, size_t floor, const ntt_matrix* out);

/* The spectra of an m of k bits, and of its reciprocal floor((2^(2k - 1) - 1) / m). They take
 * ntt_modulus_words, from a 64-byte boundary. */
NTT_API size_t ntt_modulus_words(size_t limbs);
NTT_API ntt_status ntt_store_modulus(ntt_call* call, const ntt_tables* tables, const ntt_limbs* m,
                                     const ntt_limbs* reciprocal, uint64_t* out);

/* a * b modulo m, if that product is below m * 2^k. If `spectra` is NULL, by long division. */
NTT_API ntt_status ntt_multiply_modulo(ntt_call* call, const ntt_tables* tables, const ntt_limbs* m,
                                       const uint64_t* spectra, const ntt_limbs* a,
                                       const ntt_limbs* b, uint64_t* out);

/* ---- Digits and text. Digits come lowest first. Only ntt_rebase needs an engine. ---- */

/* Each short row of digits in base `from`, in base `to`. The result must fit. */
NTT_API ntt_status ntt_rebase(ntt_call* call, const ntt_matrix* digits, uint64_t from, uint64_t to,
                              const ntt_matrix* out);

/* Digits of 1 to 32 `narrow_bits` to `out_count` digits of 1 to 64 `bits`, and back. Missing digits
 * are zero. CPython's ints have digits of 30 bits, and their bytes are digits of 32. */
NTT_API ntt_status ntt_split_digits(ntt_call* call, const uint32_t* digits, size_t count,
                                    int narrow_bits, int bits, uint64_t* out, size_t out_count);
NTT_API ntt_status ntt_join_digits(ntt_call* call, const uint64_t* digits, size_t count, int bits,
                                   int narrow_bits, uint32_t* out, size_t out_count);

#define NTT_DECIMAL_DIGITS 19

/* Nothing but decimal characters to ceil(length / 19) digits in base 10^19, and such digits to 19
 * characters each. */
NTT_API ntt_status ntt_read_decimal(ntt_call* call, const char* text, size_t length, uint64_t* out);
NTT_API ntt_status ntt_write_decimal(ntt_call* call, const uint64_t* digits, size_t count,
                                     char* out);

/* How many runs of anything but spaces and line ends there are. */
NTT_API size_t ntt_count_cells(const char* text, size_t length);

/* Reads exactly `count` numbers between spaces and line ends, which one type of word holds, and
 * says whether that type is signed. Any other text is NTT_BAD_ARGUMENT. */
NTT_API ntt_status ntt_parse_words(ntt_call* call, const char* text, size_t length, uint64_t* out,
                                   size_t count, int* is_signed);

/* 2^64 - 1 and -2^63 both take 20 characters. */
#define NTT_LONGEST_WORD 20

/* Writes words with a space between neighbours, and returns the length. `out` has room for
 * NTT_LONGEST_WORD + 1 characters a word. */
NTT_API size_t ntt_spell_words(const uint64_t* words, size_t count, int is_signed, char* out);

#ifdef __cplusplus
}
#endif

#endif
