// The time of one butterfly on values that never leave the registers: the floor for a transform.
#include <chrono>
#include <cstdio>

#include NTT_LANES_HEADER

template <class Lanes>
double nanoseconds(ntt::u64 prime) {
    constexpr int pairs = Lanes::width * sizeof(typename Lanes::Word) == 64 ? 8 : 4,
                  rounds = 1 << 20;
    const Lanes lanes(prime);
    const auto w = lanes.broadcast(lanes.root(prime / 3));
    ntt::u64 words[32] = {prime - 1, prime - 2};
    typename Lanes::Vector x[2 * pairs];
    for (int i = 0; i < 2 * pairs; ++i) x[i] = lanes.load(words + i);
    asm volatile("" : "+m"(x));
    const auto start = std::chrono::steady_clock::now();
    for (int round = 0; round < rounds; ++round) {
        ntt::unroll<pairs>([&](auto i) {
            const auto u = lanes.shrink(x[i]), v = lanes.times(x[i + pairs], w);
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
