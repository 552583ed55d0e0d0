/* The kernels from plain C, on every engine, against 128-bit arithmetic. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../ntt/_cpp/ntt.h"

typedef uint64_t u64;
__extension__ typedef unsigned __int128 u128;

static int checks, failures;

static void check(int passed, const char* what) {
    ++checks, failures += !passed;
    if (!passed) printf("failed: %s\n", what);
}

static void run(ntt_status status) { check(status == NTT_OK, "a kernel's status"); }

static u64 times(u64 x, u64 y, u64 p) { return (u64)((u128)x * y % p); }

static u64 power(u64 x, u64 e, u64 p) {
    return e ? times(power(times(x, x, p), e / 2, p), e % 2 ? x : 1, p) : 1;
}

static ntt_matrix new_row(size_t terms, u64 value) {
    const ntt_matrix row = {malloc(terms * sizeof(u64)), 1, terms, 0};
    for (size_t i = 0; i < terms; ++i) row.data[i] = value;
    return row;
}

static u64 horner(ntt_matrix row, u64 x, u64 p) {
    u128 value = 0;
    for (size_t i = row.terms; i-- > 0;) value = (value * x + row.data[i]) % p;
    return (u64)value;
}

/* Whether c = a * b, going by their values at one point. */
static int is_product(ntt_matrix c, ntt_matrix a, ntt_matrix b, u64 x, u64 m) {
    return horner(c, x, m) == times(horner(a, x, m), horner(b, x, m), m);
}

static u64 root_of_unity(size_t order, u64 p) {
    u64 base = 2;
    while (power(base, p / 2, p) == 1) ++base;
    return power(base, (p - 1) / order, p);
}

/* For transforms with up to that many leaves. The caller frees the roots. */
static ntt_field new_field(ntt_call* call, u64 p, size_t leaves) {
    const size_t root_bytes = 2 * ntt_lanes_for(call->engine, p).word_bytes;
    const ntt_field field = {p, malloc(leaves / 2 * root_bytes), leaves / 2};
    run(ntt_fill_roots(call, root_of_unity(leaves, p), &field));
    return field;
}

/* a * b modulo p, and one more term, which is 0. */
static ntt_matrix new_product(ntt_call* call, u64 p, ntt_matrix a, ntt_matrix b) {
    const ntt_layout layout = {1 << 18, 1 << 12, 37 << 12};
    const ntt_field field = new_field(call, p, layout.length);
    const ntt_operand pair[] = {{a, NTT_UNSIGNED}, {b, NTT_UNSIGNED}};
    const ntt_matrix out = new_row(a.terms + b.terms, 1);
    run(ntt_dot(call, &field, &layout, pair, 1, 0, &out));
    check(is_product(out, a, b, 12345, p), "dot");
    free(field.roots);
    return out;
}

static void check_transform(ntt_call* call, u64 p) {
    const ntt_matrix values = new_row(512, p - 1), out = new_row(512, 0);
    const ntt_box from = {values.data, {1, 512, 1}, {0, 1, 0}};
    const ntt_box to = {out.data, {1, 512, 1}, {0, 1, 0}};
    const ntt_field field = new_field(call, p, 512);
    values.data[3] = 7;
    run(ntt_evaluate(call, &field, &from, 1, NULL, &to));
    for (u64 k = 0; k < 512; k += 149) {
        check(out.data[k] == horner(values, power(root_of_unity(512, p), k, p), p), "evaluate");
    }
    free(values.data), free(out.data), free(field.roots);
}

static const u64 crt_primes[] = {1125625028935681, 1125487589982209, 1125281431552001};

static void fill_weights(u64* weight) {
    for (size_t j = 0; j < 3; ++j) {
        const u64 p = crt_primes[j];
        u64 places[3] = {1};
        for (size_t i = 0; i < j; ++i) places[i + 1] = times(places[i], crt_primes[i], p);
        const u64 inverse = power(places[j], p - 2, p);
        for (size_t i = 0; i < j; ++i) *weight++ = times(p - places[i], inverse, p);
        *weight++ = inverse;
    }
}

/* A product by each method, and back by a division. */
static void check_naturals(ntt_call* call, ntt_matrix a, ntt_matrix b) {
    u64 weights[6];
    ntt_tables tables = {{{0}}, weights, 10, 100};
    fill_weights(weights);
    for (size_t j = 0; j < 3; ++j) tables.fields[j] = new_field(call, crt_primes[j], 1024);
    for (a.terms = 500, b.terms = 3; b.terms < 500; b.terms *= 10) {
        const ntt_matrix c = new_row(a.terms + b.terms, 0), parts = new_row(c.terms + 1, 1);
        const ntt_limbs x = {a.data, a.terms}, y = {b.data, b.terms}, z = {c.data, c.terms};
        run(ntt_multiply(call, &tables, &x, &y, c.data));
        check(is_product(c, a, b, 59, (u64)-59), "multiply");
        run(ntt_divide(call, &z, &y, parts.data));
        check(!parts.data[0] && !memcmp(parts.data + b.terms, a.data, 8 * a.terms), "divide");
        free(c.data), free(parts.data);
    }
    for (size_t j = 0; j < 3; ++j) free(tables.fields[j].roots);
}

static void check_crt(ntt_call* call, ntt_matrix a, ntt_matrix b) {
    const u64 moduli[] = {1000000007, (u64)-59};
    u64 weights[6];
    const u64* values[3];
    fill_weights(weights);
    for (size_t j = 0; j < 3; ++j) values[j] = new_product(call, crt_primes[j], a, b).data;
    const ntt_matrix out = new_row(a.terms + b.terms, 0);
    const ntt_residues residues = {3, out.terms, crt_primes, weights, values};
    for (size_t k = 0; k < 2; ++k) {
        run(ntt_crt_modulo(call, &residues, moduli[k], out.data));
        check(is_product(out, a, b, 999, moduli[k]), "crt_modulo");
    }
    run(ntt_crt_carry(call, &residues, NULL, 0, out.data));
    check(is_product(out, a, b, 59, (u64)-59), "crt_carry"); /* 2^64 is 59 modulo 2^64 - 59 */
    for (size_t j = 0; j < 3; ++j) free((void*)values[j]);
    free(out.data);
}

static void check_loops(ntt_call* call, u64 m) {
    const ntt_matrix a = new_row(256, m - 1), out = new_row(511, 0), same = new_row(256, 0);
    run(ntt_schoolbook(call, &a, &a, m, 0, &out));
    check(out.data[0] == 1 && out.data[255] == 256 && out.data[510] == 1, "schoolbook");
    run(ntt_elementwise(call, NTT_MULTIPLY, &a, &a, m, &same));
    check(horner(same, 1, m) == 256 && same.data[255] == 1, "elementwise");
    run(ntt_butterflies(call, NTT_HADAMARD, &a, m, &same));
    check(same.data[0] == m - 256 && same.data[77] == 0, "butterflies");
    check(ntt_elementwise(call, NTT_ADD, &a, &a, m, &out) == NTT_BAD_ARGUMENT, "a bad length");
    free(a.data), free(out.data), free(same.data);
}

int main(void) {
    const u64 primes[] = {998244353, 2013265921, 0xffffffff00000001}; /* one for each lane type */
    const ntt_matrix a = new_row(100000, 1), b = new_row(50000, (u64)-1);
    check(ntt_version() == NTT_VERSION, "the version");
    for (size_t i = 1; i < a.terms; ++i) a.data[i] = a.data[i - 1] * 6364136223846793005 + 1;
    for (size_t index = 0; ntt_engine_at(index); ++index) {
        ntt_call call = {ntt_engine_at(index), 2, NULL, NULL};
        for (size_t k = 0; k < 3; ++k) {
            free(new_product(&call, primes[k], a, b).data);
            check_transform(&call, primes[k]);
            check_loops(&call, primes[k]);
        }
        check_loops(&call, (u64)1 << 49);
        check_crt(&call, a, b);
        check_naturals(&call, a, b);
        printf("%s\n", ntt_engine_name(call.engine));
    }
    printf("%d checks, %d failed\n", checks, failures);
    free(a.data), free(b.data);
    return failures != 0;
}
