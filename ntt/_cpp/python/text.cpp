// Machine words to and from decimal text. Anything but clean text is left to Python to judge.
#include <charconv>
#include <cstdint>
#include <memory>

#include "binding.hpp"

namespace ntt {
namespace {

// 2^64 - 1 and -2^63 both take 20 characters.
constexpr size_t longest_word = 20;
constexpr u64 sign_bit = u64(1) << 63;

bool is_space(char c) { return (c == ' ') | (c == '\n') | (c == '\r'); }

// The runs of anything but white space.
size_t count_cells(nb::handle data) {
    const Buffer source(data, PyBUF_SIMPLE);
    const char* const text = static_cast<const char*>(source.view.buf);
    const size_t size = size_t(source.view.len);
    size_t count = size > 0 && !is_space(text[0]);
    for (size_t i = 1; i < size;) {
        std::uint8_t starts = 0;  // narrow, so that the compiler counts a vector of bytes at once
        for (const size_t end = size - i < 240 ? size : i + 240; i < end; ++i) {
            starts += int(is_space(text[i - 1])) & int(!is_space(text[i]));
        }
        count += starts;
    }
    return count;
}

// The dtype of the words, or null unless the text is exactly `count` numbers that one type holds.
const char* parse(const char* text, const char* end, u64* words, size_t count) {
    bool any_negative = false, any_huge = false;
    for (size_t i = 0;; ++i) {
        while (text != end && is_space(*text)) ++text;
        if (text == end || i == count) {
            if (text != end || i != count || (any_negative && any_huge)) return nullptr;
            return any_huge ? "uint64" : "int64";
        }
        const bool negative = *text == '-';
        u64 magnitude = 0;
        const auto [next, error] = std::from_chars(text + negative, end, magnitude);
        if (error != std::errc() || (next != end && !is_space(*next))) return nullptr;
        if (negative && magnitude > sign_bit) return nullptr;
        any_negative |= negative, any_huge |= !negative && magnitude >= sign_bit;
        words[i] = negative ? 0 - magnitude : magnitude;
        text = next;
    }
}

nb::object parse_words(nb::bytes data, nb::handle out) {
    const Words target(out, true);
    u64* const words = target.flat();
    const char *const text = data.c_str(), *const end = text + data.size(), *dtype = nullptr;
    run_released(1, [&](Crew&) { dtype = parse(text, end, words, target.size()); });
    return dtype ? nb::object(nb::str(dtype)) : nb::none();
}

nb::bytes spell_words(nb::handle array, bool is_signed) {
    const Words source(array);
    const u64* const words = source.flat();
    const std::unique_ptr<char[]> text(new char[source.size() * (longest_word + 1)]);
    char* next = text.get();
    for (size_t i = 0; i < source.size(); ++i) {
        if (i) *next++ = ' ';
        char* const limit = next + longest_word;
        next = is_signed ? std::to_chars(next, limit, std::int64_t(words[i])).ptr
                         : std::to_chars(next, limit, words[i]).ptr;
    }
    return nb::bytes(text.get(), size_t(next - text.get()));
}

}  // namespace

void bind_text(nb::module_& module) {
    module.def("count_cells", count_cells);
    module.def("parse_words", parse_words);
    module.def("spell_words", spell_words);
}

}  // namespace ntt
