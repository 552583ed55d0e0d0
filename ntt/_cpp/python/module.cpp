// The extension module ntt._native. Its signatures are in _native.pyi.
#include "../runtime/arena.hpp"
#include "binding.hpp"

namespace {

int export_block(PyObject* self, Py_buffer* view, int flags) {
    const ntt::Scratch& block = *nanobind::inst_ptr<ntt::Scratch>(self);
    return PyBuffer_FillInfo(view, self, block.data, Py_ssize_t(block.size), 0, flags);
}

const PyType_Slot block_slots[] = {{Py_bf_getbuffer, reinterpret_cast<void*>(export_block)}, {}};

void make_block(ntt::Scratch* self, size_t bytes) {
    if (!(new (self) ntt::Scratch(bytes))->data) throw std::bad_alloc();
}

}  // namespace

NB_MODULE(_native, module) {
    namespace nb = nanobind;
    if (ntt_version() != NTT_VERSION) throw nb::import_error("the kernels are of another version");
    nb::set_leak_warnings(false);  // arrays that users still hold at exit are no leak
    nb::class_<ntt::Scratch>(module, "Block", nb::type_slots(block_slots))
        .def("__init__", make_block);
    module.attr("ARENA_CAPACITY") = NTT_ARENA_CAPACITY;
    module.def("arena_bytes", ntt_arena_bytes);
    module.def("empty_arena", ntt_empty_arena);
    ntt::remember_main_thread();
    ntt::bind_kernels(module);
    ntt::bind_ints(module);
    ntt::bind_int_subclass(module);
    ntt::bind_linear(module);
    ntt::bind_multiword(module);
    ntt::bind_wide_ints(module);
    ntt::bind_naturals(module);
    ntt::bind_short_products(module);
    ntt::bind_short_polynomials(module);
    ntt::bind_text(module);
}
