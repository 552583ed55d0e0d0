// Decimal digits to limbs in base 10^19 and back. Text runs from high to low, limbs low to high.
#include <cstring>

#include "../kernels/scalar.hpp"
#include "binding.hpp"

namespace ntt {
namespace {

constexpr size_t limb_digits = 19, decimal_task = 1 << 14;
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
void for_each_limb(size_t workers, size_t count, Body body) {
    run_released(workers, [&](Crew& crew) {
        crew.hire(count);
        share_range(crew, count, decimal_task, [&](size_t i, size_t end, size_t) {
            for (; i < end; ++i) body(i);
        });
    });
}

// The text holds nothing but digits.
void read_limbs(size_t workers, nb::handle digits, nb::handle out) {
    const Buffer source(digits, PyBUF_SIMPLE);
    const Words target(out, true);
    const size_t length = size_t(source.view.len);
    require(target.size() == divide_up(length, limb_digits), "bad output size");
    u64* const limbs = target.flat();
    for_each_limb(workers, target.size(), [&](size_t i) {
        const size_t end = length - i * limb_digits, size = lesser(end, limb_digits);
        const char* text = static_cast<const char*>(source.view.buf) + end - size;
        u64 limb = 0;
        for (size_t k = 0; k < size % 8; ++k) limb = limb * 10 + u64(*text++ - '0');
        for (size_t k = 0; k < size / 8; ++k) limb = limb * 100000000 + read_eight(text + 8 * k);
        limbs[i] = limb;
    });
}

// Nineteen digits for each limb, leading zeros included.
nb::object write_limbs(size_t workers, nb::handle words) {
    const Words source(words);
    const u64* const limbs = source.flat();
    const size_t count = source.size();
    const nb::object result = nb::steal(PyUnicode_New(Py_ssize_t(count * limb_digits), 127));
    if (!result.is_valid()) throw nb::python_error();
    char* const digits = static_cast<char*>(PyUnicode_DATA(result.ptr()));
    for_each_limb(workers, count, [&](size_t i) {
        char* const text = digits + (count - 1 - i) * limb_digits;
        const u64 upper = limbs[i] / 100000000, top = upper / 100000000 % 1000;
        text[0] = char('0' + top / 100), text[1] = char('0' + top / 10 % 10);
        text[2] = char('0' + top % 10);
        write_eight(upper % 100000000, text + 3);
        write_eight(limbs[i] % 100000000, text + 11);
    });
    return result;
}

}  // namespace

void bind_decimal(nb::module_& module) {
    module.def("read_limbs", read_limbs);
    module.def("write_limbs", write_limbs);
}

}  // namespace ntt
