// One engine's table. This file is compiled once per instruction set, with that set's flags.
//
// Everything it includes from its folders has internal linkage, and none of it calls a
// function template of the standard library. So the linker can never pick an AVX copy of a
// function for a CPU without AVX.
#include "kernels.hpp"

#include NTT_LANES_HEADER

#include "kernels/bitwise.hpp"
#include "kernels/carry.hpp"
#include "kernels/crt.hpp"
#include "kernels/elementwise.hpp"
#include "kernels/euclid.hpp"
#include "kernels/evaluate.hpp"
#include "kernels/product.hpp"
#include "kernels/rebase.hpp"
#include "kernels/recurrence.hpp"
#include "kernels/resizing.hpp"
#include "kernels/schoolbook.hpp"
#include "lanes/full.hpp"
#include "naturals/table.hpp"

namespace ntt {
namespace {

template <class Lanes>
constexpr TransformKernels transform_kernels = {
    sizeof(typename Lanes::Word), Lanes::width,    fill_roots<Lanes>, forward<Lanes>, dot<Lanes>,
    dot_spectra<Lanes>,           evaluate<Lanes>, euclid<Lanes>,
};

}  // namespace

const Kernels NTT_KERNELS = {
    transform_kernels<NarrowLanes>,
    transform_kernels<WideLanes>,
    transform_kernels<FullLanes>,
    natural_kernels<WideLanes>,
    crt_modulo<WideLanes>,
    crt_signed<WideLanes>,
    crt_carry<WideLanes>,
    rebase,
    extremes,
    reduce,
    elementwise,
    schoolbook,
    butterflies,
    recur,
};

}  // namespace ntt
