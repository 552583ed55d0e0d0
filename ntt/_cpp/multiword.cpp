// One engine's table for multiword.h, compiled under the rules of kernels.cpp.
#include "multiword/table.hpp"

#include NTT_LANES_HEADER

#include "multiword/primes.hpp"

namespace ntt {

const MultiwordKernels NTT_MULTIWORD = {
    NTT_KERNELS,
    split<WideLanes>,
    join_signed<WideLanes>,
    join_modulo<WideLanes>,
};

}  // namespace ntt
