// A prime and its roots of unity, as Python holds them.
#pragma once

#include "binding.hpp"

namespace ntt {
namespace {

// From (prime, table of roots).
struct HeldField {
    Words table;
    Field field;

    HeldField(Engine engine, nb::tuple given) : table(given[1]) {
        const u64 prime = nb::cast<u64>(given[0]);
        const size_t root_bytes = 2 * ntt_lanes_for(engine.handle, prime).word_bytes;
        field = {prime, table.flat(), table.size() * sizeof(u64) / root_bytes};
    }
};

}  // namespace
}  // namespace ntt
