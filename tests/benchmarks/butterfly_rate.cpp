// The time of one butterfly on values that never leave the registers: the floor for a transform.
#include <chrono>
#include <cstdio>

#include NTT_LANES_HEADER

template <class Lanes>
double nanoseconds(ntt::u64 prime) {
    constexpr int pairs = 4, rounds = 1 << 18;
    const Lanes lanes(prime);
    auto w = lanes.broadcast(lanes.root(prime / 3));
    const ntt::u64 words[32] = {prime - 1, prime - 2};
    auto x = lanes.load(words), y = lanes.load(words + 1);
    asm volatile("" : "+v"(w.value), "+v"(w.quotient));
    const auto start = std::chrono::steady_clock::now();
    for (int round = 0; round < rounds; ++round) {
        // No butterfly waits for another, yet the compiler has to keep them all.
        ntt::unroll<pairs>([&](auto i) {
            asm volatile("" : "+v"(x), "+v"(y));
            // As in the forward transform, roomy lanes reduce in one butterfly of four.
            const auto u = Lanes::roomy && i > 0 ? x : lanes.shrink(x), v = lanes.times(y, w);
            asm volatile("" : : "v"(lanes.add(u, v)), "v"(lanes.subtract(u, v)));
        });
    }
    const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
    return time.count() / rounds / pairs / Lanes::width;
}

int main() {
    std::printf("%f %f\n", nanoseconds<ntt::NarrowLanes>(998244353),
                nanoseconds<ntt::WideLanes>(1125625028935681));
}
