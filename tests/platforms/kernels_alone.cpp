// The portable kernels without Python, against 128-bit arithmetic: for cross-compilation.
#include <cstdio>
#include <random>
#include <vector>

#include "../../ntt/_cpp/kernels.hpp"
#include "../../ntt/_cpp/runtime/crew.hpp"

using namespace ntt;
using Words = std::vector<u64>;

namespace {

const Kernels& kernels = portable_kernels;
int checks = 0, failures = 0;

void check(bool passed, const char* what) {
    ++checks, failures += !passed;
    if (!passed) std::printf("failed: %s\n", what);
}

u64 times(u64 x, u64 y, u64 p) { return u64(u128(x) * y % p); }
u64 power(u64 x, u64 e, u64 p) {
    return e ? times(power(times(x, x, p), e / 2, p), e % 2 ? x : 1, p) : 1;
}
Matrix row(Words& words) { return {words.data(), 1, words.size(), 0}; }

u64 horner(const Words& words, u64 x, u64 p) {
    u128 value = 0;
    for (size_t i = words.size(); i-- > 0;) value = (value * x + words[i]) % p;
    return u64(value);
}

// A table for transforms of up to `length` leaves, and its root of unity of that order.
struct Roots {
    Words table;
    u64 root;
    Field field;

    Roots(const TransformKernels& lanes, u64 p, size_t length) : table(length) {
        u64 base = 2;
        while (power(base, p / 2, p) == 1) ++base;
        root = power(base, (p - 1) / length, p), field = {p, table.data()};
        lanes.fill_roots(field, root, length / 2);
    }
};

Words product(Crew& crew, const TransformKernels& lanes, u64 p, Words& a, Words& b) {
    const Layout layout = {1 << 18, 1 << 12, 37 << 12};
    Words out(a.size() + b.size() - 1);
    const Operand operands[] = {{row(a), Form::unsigned_words}, {row(b), Form::unsigned_words}};
    lanes.dot(crew, Roots(lanes, p, layout.length).field, layout, operands, 2, 0, row(out));
    check(horner(out, 12345, p) == times(horner(a, 12345, p), horner(b, 12345, p), p), "dot");
    return out;
}

void check_transform(Crew& crew, const TransformKernels& lanes, u64 p) {
    Words values(512, p - 1), out(512);
    values[3] = 7;
    const Roots roots(lanes, p, 512);
    const auto box = [](Words& words) { return Box{words.data(), {1, 512, 1}, {0, 1, 0}}; };
    lanes.evaluate(crew, roots.field, box(values), 1, box(out));
    for (u64 k : {0, 1, 300})
        check(out[k] == horner(values, power(roots.root, k, p), p), "evaluate");
}

void check_crt(Crew& crew, Words& a, Words& b) {
    const u64 primes[] = {1125625028935681, 1125487589982209, 1125281431552001};
    Words parts[3];
    Residues residues = {3, a.size() + b.size(), {}, {}, {}};
    for (size_t j = 0; j < 3; ++j) {
        const u64 p = residues.prime[j] = primes[j];
        parts[j] = product(crew, kernels.wide, p, a, b);
        parts[j].push_back(0);  // room for the last carry
        residues.values[j] = parts[j].data();
        u64 places[3] = {1};
        for (size_t i = 0; i < j; ++i) places[i + 1] = times(places[i], primes[i], p);
        const u64 inverse = residues.garner[j][j] = power(places[j], p - 2, p);
        for (size_t i = 0; i < j; ++i) residues.garner[j][i] = times(p - places[i], inverse, p);
    }
    const auto agrees = [&](const Words& words, u64 x, u64 m) {
        return horner(words, x, m) == times(horner(a, x, m), horner(b, x, m), m);
    };
    Words reduced(residues.count), digits(residues.count);
    for (u64 m : {u64(1000000007), u64(-59)}) {
        kernels.crt_modulo(crew, residues, m, reduced.data());
        check(agrees(reduced, 999, m), "crt_modulo");
    }
    kernels.crt_carry(crew, residues, nullptr, 0, digits.data());
    check(agrees(digits, 59, u64(-59)), "crt_carry");  // 2^64 is 59 modulo 2^64 - 59
}

void check_loops(Crew& crew, u64 m) {
    Words a(256, m - 1), out(511), same(256);
    kernels.schoolbook(crew, row(a), row(a), m, 0, row(out));
    check(out[0] == 1 && out[255] == 256 && out[510] == 1, "schoolbook");
    kernels.elementwise(crew, Operation::multiply, row(a), row(a), m, row(same));
    check(same == Words(256, 1), "elementwise");
    kernels.butterflies(crew, Butterfly::hadamard, row(a), m, row(same));
    check(same[0] == m - 256 && same[77] == 0, "butterflies");
}

}  // namespace

int main() {
    Crew crew(2, nullptr);
    std::mt19937_64 random;
    Words a(100000), b(50000, ~u64(0));
    for (u64& word : a) word = random();
    const u64 narrow = 998244353, wide = 2013265921, full = 0xffffffff00000001;
    product(crew, kernels.narrow, narrow, a, b), product(crew, kernels.full, full, a, b);
    check_transform(crew, kernels.narrow, narrow), check_transform(crew, kernels.wide, wide);
    check_transform(crew, kernels.full, full);
    check_crt(crew, a, b);
    for (u64 m : {narrow, u64(1) << 49, full}) check_loops(crew, m);
    std::printf("%d checks, %d failed\n", checks, failures);
    return failures != 0;
}
