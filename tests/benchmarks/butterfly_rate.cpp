// The time of one butterfly on values that never leave the registers: the floor for a transform.
#include <chrono>
#include <cstdio>

#include NTT_LANES_HEADER

template <class Lanes>
double nanoseconds(ntt::u64 prime) {
    // Enough pairs to hide the latency. With AVX2 some then spill, which costs no arithmetic.
    constexpr int pairs = sizeof(typename Lanes::Vector) == 64 ? 8 : 12, rounds = 1 << 20;
    const Lanes lanes(prime);
    const auto w = lanes.broadcast(lanes.root(prime / 3));
    ntt::u64 words[48] = {prime - 1, prime - 2};
    typename Lanes::Vector x[2 * pairs];
    for (int i = 0; i < 2 * pairs; ++i) x[i] = lanes.load(words + i);
    asm volatile("" : "+m"(x));
    const auto start = std::chrono::steady_clock::now();
    for (int round = 0; round < rounds; ++round) {
        ntt::unroll<pairs>([&](auto i) {
            // As in the transform, roomy lanes reduce in one butterfly of four.
            const auto u = Lanes::roomy && i % 4 != 3 ? x[i] : lanes.shrink(x[i]);
            const auto v = lanes.times(x[i + pairs], w);
            x[i] = lanes.add(u, v), x[i + pairs] = lanes.subtract(u, v);
        });
    }
    asm volatile("" : "+m"(x));
    const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
    return time.count() / rounds / pairs / Lanes::width;
}

int main() {
    std::printf("%f %f\n", nanoseconds<ntt::NarrowLanes>(998244353),
                nanoseconds<ntt::WideLanes>(1125625028935681));
}
