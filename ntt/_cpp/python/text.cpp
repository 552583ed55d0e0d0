// Words and digits to and from the text of Python's str and bytes.
#include <memory>

#include "../kernels/scalar.hpp"
#include "binding.hpp"

namespace ntt {
namespace {

void read_decimal(size_t workers, nb::handle text, nb::handle out) {
    const Buffer source(text, PyBUF_SIMPLE);
    const Words target(out, true);
    const size_t length = size_t(source.view.len);
    require(target.size() == divide_up(length, NTT_DECIMAL_DIGITS), "bad output size");
    u64* const digits = target.flat();
    run_released(no_engine, workers, [&](ntt_call* call) {
        return ntt_read_decimal(call, static_cast<const char*>(source.view.buf), length, digits);
    });
}

nb::object write_decimal(size_t workers, nb::handle words) {
    const Words source(words);
    const u64* const digits = source.flat();
    const size_t count = source.size();
    const nb::object text = nb::steal(PyUnicode_New(Py_ssize_t(count * NTT_DECIMAL_DIGITS), 127));
    if (!text.is_valid()) throw nb::python_error();
    char* const characters = static_cast<char*>(PyUnicode_DATA(text.ptr()));
    run_released(no_engine, workers, [&](ntt_call* call) {
        return ntt_write_decimal(call, digits, count, characters);
    });
    return text;
}

size_t count_cells(nb::handle data) {
    const Buffer source(data, PyBUF_SIMPLE);
    return ntt_count_cells(static_cast<const char*>(source.view.buf), size_t(source.view.len));
}

// The dtype that `out` holds the numbers as, or None for text that is left to Python to judge.
nb::object parse_words(nb::bytes data, nb::handle out) {
    const Words target(out, true);
    u64* const words = target.flat();
    const char* const text = data.c_str();
    const size_t length = data.size();
    int is_signed = 0;
    bool clean = false;
    run_released(no_engine, 1, [&](ntt_call* call) {
        clean = ntt_parse_words(call, text, length, words, target.size(), &is_signed) == NTT_OK;
        return NTT_OK;
    });
    return clean ? nb::object(nb::str(is_signed ? "int64" : "uint64")) : nb::none();
}

nb::bytes spell_words(nb::handle words, bool is_signed) {
    const Words source(words);
    const std::unique_ptr<char[]> text(new char[source.size() * (NTT_LONGEST_WORD + 1)]);
    const size_t length = ntt_spell_words(source.flat(), source.size(), is_signed, text.get());
    return nb::bytes(text.get(), length);
}

}  // namespace

void bind_text(nb::module_& module) {
    module.def("read_decimal", read_decimal);
    module.def("write_decimal", write_decimal);
    module.def("count_cells", count_cells);
    module.def("parse_words", parse_words);
    module.def("spell_words", spell_words);
}

}  // namespace ntt
