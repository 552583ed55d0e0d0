cmake_minimum_required(VERSION 3.18...4.0)
project(ntt LANGUAGES CXX)

option(NTT_WERROR "Treat warnings as errors" OFF)
option(NTT_SANITIZE "Build with sanitizers, and assert the range of every butterfly" OFF)
option(NTT_MACHINE_CODE "On x86-64 Linux, also build the kernels for binary bundles" ON)
set(NTT_MACHINE_CODE_FILE "" CACHE STRING "Those kernels, ready made: a path from this folder")
set(NTT_RUNTIME_NOTICES "" CACHE STRING "For wheels: a folder with licence notices for each system")
set(NTT_AVX512_MODEL "" CACHE PATH "For tests: a folder whose immintrin.h stands in for AVX-512")

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

include(compilers.cmake)
include(strict_floats.cmake)
set(options ${warning_options} ${strict_float_options})

# The kernels are a library of their own, which exports ntt.h and multiword.h, and knows nothing of
# Python. Its name is one that Python will not take for a module.
add_library(kernels SHARED api/engines.cpp api/transforms.cpp api/loops.cpp api/digits.cpp
  api/naturals.cpp api/short.cpp api/text.cpp multiword/api.cpp multiword/long_api.cpp
  runtime/arena.cpp runtime/crew.cpp)
set_target_properties(kernels PROPERTIES PREFIX lib OUTPUT_NAME ntt.kernels
  VISIBILITY_INLINES_HIDDEN ON)
target_compile_definitions(kernels PRIVATE NTT_BUILDS_LIBRARY)
target_link_libraries(kernels PRIVATE Threads::Threads)

# The extension finds that library in its own folder, where Windows looks unasked.
nanobind_add_module(_native FREE_THREADED NOMINSIZE NB_SUPPRESS_WARNINGS
  python/module.cpp python/gil.cpp python/kernels.cpp python/ints.cpp python/short.cpp
  python/int_subclass.cpp python/multiword.cpp python/naturals.cpp python/text.cpp
  python/short_polynomials.cpp python/wide_ints.cpp python/linear.cpp)
target_link_libraries(_native PRIVATE kernels Threads::Threads)
if(APPLE)
  set_target_properties(_native PROPERTIES INSTALL_RPATH "@loader_path")
  # Python's own symbols are found at run time. nanobind lists only those that it knows of.
  target_link_options(_native PRIVATE LINKER:-undefined,dynamic_lookup)
elseif(UNIX)
  set_target_properties(_native PROPERTIES INSTALL_RPATH "$ORIGIN")
endif()

set(link_options ${strict_float_link_options})
if(NTT_SANITIZE)
  list(APPEND options -O1 -g1 -UNDEBUG -fsanitize=address,undefined -fno-sanitize-recover=all)
  list(APPEND link_options -fsanitize=address,undefined)
endif()
foreach(target kernels _native)
  add_options(${target} ${options})
  target_link_options(${target} PRIVATE ${link_options})
endforeach()

# Only the two files of an engine get instruction-set flags. api/engines.cpp tests for them.
function(add_engine name)
  add_library(${name} OBJECT kernels.cpp multiword.cpp)
  add_options(${name} ${options} ${engine_options} ${ARGN})
  target_compile_definitions(${name} PRIVATE
    NTT_KERNELS=${name}_kernels NTT_MULTIWORD=${name}_multiword
    NTT_LANES_HEADER="lanes/${name}.hpp")
  target_sources(kernels PRIVATE $<TARGET_OBJECTS:${name}>)
  target_compile_definitions(kernels PRIVATE NTT_ENGINE_${name})
endfunction()

add_engine(portable)

if(has_vectors AND targets_arm)
  add_engine(neon)
elseif(has_vectors AND targets_x86)
  set(avx2_flags -mavx2 -mfma -mbmi -mbmi2)
  add_engine(avx2 ${avx2_flags})
  if(NTT_AVX512_MODEL)
    add_engine(avx512f ${avx2_flags} -I${NTT_AVX512_MODEL})
    add_engine(avx512 ${avx2_flags} -I${NTT_AVX512_MODEL})
    target_compile_definitions(kernels PRIVATE NTT_AVX512_MODEL)
  else()
    set(avx512f_flags ${avx2_flags} -mavx512f -mavx512dq -mavx512vl -mprefer-vector-width=512)
    add_engine(avx512f ${avx512f_flags})
    add_engine(avx512 ${avx512f_flags} -mavx512ifma)
  endif()
endif()

install(TARGETS _native kernels LIBRARY DESTINATION ntt RUNTIME DESTINATION ntt
  ARCHIVE DESTINATION lib EXCLUDE_FROM_ALL)

if(SKBUILD_METADATA_DIR)
  include(notices.cmake)
endif()

# The kernels of `ntt bundle --target binary` have a recipe of their own, which no flag from here
# reaches: they have to run on other machines. The package does without them if that fails.
if(NTT_MACHINE_CODE_FILE)
  install(FILES ${NTT_MACHINE_CODE_FILE} DESTINATION ntt RENAME kernels-for-bundles.gz)
elseif(NTT_MACHINE_CODE AND targets_x86 AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(recipe ${CMAKE_CURRENT_SOURCE_DIR}/../_bundle/runtime/compiling.py)
  set(machine_code ${CMAKE_CURRENT_BINARY_DIR}/kernels-for-bundles.gz)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.h *.hpp *.cpp)
  add_custom_command(OUTPUT ${machine_code} DEPENDS ${recipe} ${sources} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E rm -f ${machine_code}
    COMMAND Python::Interpreter -I ${recipe} ${CMAKE_CXX_COMPILER} ${machine_code})
  add_custom_target(bundled_kernels ALL DEPENDS ${machine_code})
  install(FILES ${machine_code} DESTINATION ntt OPTIONAL)
endif()
