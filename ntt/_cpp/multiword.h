/* The kernels of ntt for numbers of several words. The conventions are those of ntt.h, and so is
 * the version. Bundles do without these.
 *
 * A number is adjacent limbs of 64 bits, lowest first. A modulus has a top limb that is not zero,
 * and its "residues" are numbers below it with as many limbs. Nothing here runs in constant time.
 */
#ifndef NTT_MULTIWORD_H
#define NTT_MULTIWORD_H

#include "ntt.h"

#ifdef __cplusplus
extern "C" {
#endif

#define NTT_MOST_MODULUS_LIMBS 32

/* Rows of numbers, with any strides, counted in words. A stride of 0 repeats a row or a term. */
typedef struct ntt_numbers {
    uint64_t* data;
    size_t limbs, rows, terms;
    int64_t row_stride, term_stride;
} ntt_numbers;

/* ---- Modulo one wide number. Inputs have the rows of `out`, or one that serves them all. ---- */

/* The residues of numbers with any count of limbs, in two's complement if they are signed. */
NTT_API ntt_status ntt_multiword_reduce(ntt_call* call, const ntt_limbs* modulus,
                                        const ntt_numbers* numbers, int is_signed,
                                        const ntt_numbers* out);

/* The next three are as their namesakes in ntt.h. If `prime` turns out not to be one, Euclid's
 * steps leave `out` alone, and `is_done` is 0. */
NTT_API ntt_status ntt_multiword_elementwise(ntt_call* call, const ntt_limbs* modulus,
                                             int operation, const ntt_numbers* a,
                                             const ntt_numbers* b, const ntt_numbers* out);
NTT_API ntt_status ntt_multiword_schoolbook(ntt_call* call, const ntt_limbs* modulus,
                                            const ntt_numbers* a, const ntt_numbers* b,
                                            size_t start, const ntt_numbers* out);
NTT_API ntt_status ntt_multiword_euclid(ntt_call* call, const ntt_limbs* prime, size_t floor,
                                        const ntt_numbers* out, int* is_done);

/* As ntt_evaluate, where each entry of a box is a residue. `root` is a residue whose order is the
 * number of points, `scale` is one too, and so is each of the `ratios`, if there are any. */
NTT_API ntt_status ntt_multiword_evaluate(ntt_call* call, const ntt_limbs* prime,
                                          const uint64_t* root, const ntt_box* residues,
                                          const uint64_t* scale, const uint64_t* ratios,
                                          const ntt_box* out);

/* ---- To many primes of a word, and back. They are odd, and between 2^30 and 2^50. ---- */

/* multiword/primes.hpp has the reason for this limit. */
#define NTT_MOST_PRIMES 63
#define NTT_PRIME_BITS 50

/* Row j of `out` gets all the numbers modulo primes[j], one of their rows after the other. They are
 * below 2^bits, and if they are signed, in two's complement and at least -2^bits. */
NTT_API ntt_status ntt_multiword_split(ntt_call* call, const uint64_t* primes,
                                       const ntt_numbers* numbers, size_t bits, int is_signed,
                                       const ntt_matrix* out);

/* The numbers in [-P/4, P/4] with these residues, as one row: modulo `modulus`, or if that is NULL,
 * modulo 2^(64 * limbs), which is two's complement.
 *
 * Here weights[j] is the inverse of P / prime[j] modulo prime[j]. `multiples` is one row, reduced
 * like the result: for each j, P / prime[j] and 2^25 times that, and at the end -P. */
NTT_API ntt_status ntt_multiword_join(ntt_call* call, const ntt_limbs* modulus,
                                      const ntt_residues* residues, const ntt_numbers* multiples,
                                      const ntt_numbers* out);

/* ---- Long natural numbers. Transforms take as many threads as the call allows. ---- */

/* A natural number in digits of 30 bits, lowest first, as CPython keeps it. */
typedef struct ntt_digits30 {
    const uint32_t* data;
    size_t count;
} ntt_digits30;

/* a + b, or a - b if that is not negative, in one digit more than `a` has. `b` is not the longer.
 */
NTT_API ntt_status ntt_add_long(ntt_call* call, const ntt_digits30* a, const ntt_digits30* b,
                                int subtracts, uint32_t* out);

/* multiword/long_product.hpp has the reason for this limit. */
#define NTT_MOST_DIGITS30 ((size_t)1 << 27)

/* a * b, where each has digits, and the shorter has at most NTT_MOST_DIGITS30. With both counts
 * rounded up to even numbers, `out` gets their sum. */
NTT_API ntt_status ntt_multiply_long(ntt_call* call, const ntt_tables* tables,
                                     const ntt_digits30* a, const ntt_digits30* b, uint32_t* out);

/* a * factor. With the count of `a` rounded up to an even number, `out` gets 4 digits more. */
NTT_API ntt_status ntt_multiply_by_word(ntt_call* call, const ntt_digits30* a, uint64_t factor,
                                        uint32_t* out);

/* The modulus 2^bits - sign, in `length` digits. That is 2^j or 3 * 2^j, for j >= 4. Digit i starts
 * at bit ceil(i * bits / length), and has 8 to 62 bits. multiword/wrapping.hpp says how large the
 * first `primes` of the tables have to be. They are two or three, and 1 modulo 3.
 *
 * `weights` are ntt_wrapping_words, from a 64-byte boundary. */
typedef struct ntt_wrapping {
    size_t bits, length, primes;
    uint64_t* weights;
    int sign;
} ntt_wrapping;

/* 0 if the sizes are not as above. */
NTT_API size_t ntt_wrapping_words(const ntt_wrapping* wrapping);

/* Fills the weights, for this engine and these tables. Each prime has two `roots`: a t with
 * t^length = 2, and a cube root of unity other than 1. */
NTT_API ntt_status ntt_wrapping_prepare(ntt_call* call, const ntt_tables* tables,
                                        const ntt_wrapping* wrapping, const uint64_t* roots);

/* The digits of a number up to 2^bits, and the bits / 64 + 1 limbs of the number with such digits.
 */
NTT_API ntt_status ntt_wrapping_split(ntt_call* call, const ntt_wrapping* wrapping,
                                      const ntt_limbs* number, uint64_t* out);
NTT_API ntt_status ntt_wrapping_join(ntt_call* call, const ntt_wrapping* wrapping,
                                     const uint64_t* digits, uint64_t* out);

/* From digits to digits: a * b modulo that, or the modulus more. It serves as a factor again. */
NTT_API ntt_status ntt_wrapping_multiply(ntt_call* call, const ntt_tables* tables,
                                         const ntt_wrapping* wrapping, const uint64_t* a,
                                         const uint64_t* b, uint64_t* out);

#ifdef __cplusplus
}
#endif

#endif
