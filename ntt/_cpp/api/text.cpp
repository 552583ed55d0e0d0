// The text of ntt.h: machine words to and from decimal. It takes nothing but clean text.
#include <charconv>

#include "call.hpp"

using namespace ntt;

namespace {

constexpr u64 sign_bit = u64(1) << 63;

bool is_space(char c) { return (c == ' ') | (c == '\n') | (c == '\r'); }

// Why the text is not exactly `count` numbers that one type holds, or null if it is.
Fault parse(const char* text, const char* end, u64* words, size_t count, int& is_signed) {
    bool any_negative = false, any_huge = false;
    for (size_t i = 0;; ++i) {
        while (text != end && is_space(*text)) ++text;
        if (text == end || i == count) {
            if (text != end || i != count) return "the text has another count of numbers";
            is_signed = !any_huge;
            return any_negative && any_huge ? "no one type of word holds the numbers" : nullptr;
        }
        const bool negative = *text == '-';
        u64 magnitude = 0;
        const auto [next, error] = std::from_chars(text + negative, end, magnitude);
        const bool whole_cell = error == std::errc() && (next == end || is_space(*next));
        if (!whole_cell || (negative && magnitude > sign_bit)) return "a cell is not a word";
        any_negative |= negative, any_huge |= !negative && magnitude >= sign_bit;
        words[i] = negative ? 0 - magnitude : magnitude;
        text = next;
    }
}

}  // namespace

size_t ntt_count_cells(const char* text, size_t length) {
    size_t count = length > 0 && !is_space(text[0]);
    for (size_t i = 1; i < length;) {
        std::uint8_t starts = 0;  // narrow, so that the compiler counts a vector of bytes at once
        for (const size_t end = length - i < 240 ? length : i + 240; i < end; ++i) {
            starts += int(is_space(text[i - 1])) & int(!is_space(text[i]));
        }
        count += starts;
    }
    return count;
}

ntt_status ntt_parse_words(ntt_call* call, const char* text, size_t length, u64* out, size_t count,
                           int* is_signed) {
    const Fault fault = parse(text, text + length, out, count, *is_signed);
    return fault ? refuse(call, fault) : NTT_OK;
}

size_t ntt_spell_words(const u64* words, size_t count, int is_signed, char* out) {
    char* next = out;
    for (size_t i = 0; i < count; ++i) {
        if (i) *next++ = ' ';
        char* const limit = next + NTT_LONGEST_WORD;
        next = is_signed ? std::to_chars(next, limit, i64(words[i])).ptr
                         : std::to_chars(next, limit, words[i]).ptr;
    }
    return size_t(next - out);
}
