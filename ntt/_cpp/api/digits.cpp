// The digits of ntt.h: regrouping bits, and decimal text. Text runs from high digits to low.
#include <cstring>

#include "../kernels/repack.hpp"
#include "call.hpp"

using namespace ntt;

namespace {

constexpr size_t repack_task = 480 * 64, decimal_task = 1 << 14;
constexpr size_t limb_digits = NTT_DECIMAL_DIGITS;
constexpr u64 ascii_zeros = 0x3030303030303030;
static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

// Eight digits at once: neighbours merge into pairs, pairs into fours, fours into the whole.
u64 read_eight(const char* text) {
    u64 x;
    std::memcpy(&x, text, 8);
    x -= ascii_zeros;
    x = (x * 10 + (x >> 8)) & 0x00ff00ff00ff00ff;
    x = (x * 100 + (x >> 16)) & 0x0000ffff0000ffff;
    return (x * 10000 + (x >> 32)) & 0xffffffff;
}

// The reverse, for x < 10^8. n * 10486 >> 20 is n / 100 below 10^4; n * 103 >> 10 is n / 10 below
// 100.
void write_eight(u64 x, char* text) {
    x = x / 10000 | x % 10000 << 32;
    u64 upper = x * 10486 >> 20 & 0x0000007f0000007f;
    x = upper | (x - upper * 100) << 16;
    upper = x * 103 >> 10 & 0x000f000f000f000f;
    x = (upper | (x - upper * 10) << 8) + ascii_zeros;
    std::memcpy(text, &x, 8);
}

template <class Body>
ntt_status for_each_limb(ntt_call* call, size_t count, Body body) {
    return run(call, [&](Crew& crew) {
        crew.hire(count);
        share_range(crew, count, decimal_task, [&](size_t i, size_t end, size_t) {
            for (; i < end; ++i) body(i);
        });
    });
}

template <class From, class To>
ntt_status share_repacking(ntt_call* call, const From* from, size_t count, int from_bits, To* to,
                           size_t to_count, int to_bits) {
    const auto fits = [](int bits, size_t bytes) { return bits >= 1 && size_t(bits) <= 8 * bytes; };
    if (!fits(from_bits, sizeof(From)) || !fits(to_bits, sizeof(To))) {
        return refuse(call, "a digit has from 1 bit to as many as its word");
    }
    return run(call, [&](Crew& crew) {
        crew.hire(to_count / 4);
        share_range(crew, to_count, repack_task, [&](size_t first, size_t end, size_t) {
            repack(from, count, from_bits, to, first, end, to_bits);
        });
    });
}

}  // namespace

ntt_status ntt_split_digits(ntt_call* call, const u32* digits, size_t count, int narrow_bits,
                            int bits, u64* out, size_t out_count) {
    return share_repacking(call, digits, count, narrow_bits, out, out_count, bits);
}

ntt_status ntt_join_digits(ntt_call* call, const u64* digits, size_t count, int bits,
                           int narrow_bits, u32* out, size_t out_count) {
    return share_repacking(call, digits, count, bits, out, out_count, narrow_bits);
}

ntt_status ntt_read_decimal(ntt_call* call, const char* text, size_t length, u64* out) {
    return for_each_limb(call, divide_up(length, limb_digits), [=](size_t i) {
        const size_t end = length - i * limb_digits, size = lesser(end, limb_digits);
        const char* next = text + end - size;
        u64 limb = 0;
        for (size_t k = 0; k < size % 8; ++k) limb = limb * 10 + u64(*next++ - '0');
        for (size_t k = 0; k < size / 8; ++k) limb = limb * 100000000 + read_eight(next + 8 * k);
        out[i] = limb;
    });
}

ntt_status ntt_write_decimal(ntt_call* call, const u64* digits, size_t count, char* out) {
    return for_each_limb(call, count, [=](size_t i) {
        char* const text = out + (count - 1 - i) * limb_digits;
        const u64 upper = digits[i] / 100000000, top = upper / 100000000 % 1000;
        text[0] = char('0' + top / 100), text[1] = char('0' + top / 10 % 10);
        text[2] = char('0' + top % 10);
        write_eight(upper % 100000000, text + 3);
        write_eight(digits[i] % 100000000, text + 11);
    });
}
