# Chooses which of Highway's targets are compiled, and sets:
#   CREEPWAVE_HIGHWAY_TARGETS  the definitions that say so
#   CREEPWAVE_NATIVE_TEST      for a native build on x86, a C++ condition that a processor must meet
include(CheckCXXSourceRuns)

# Vectors of no fixed length cannot be members of a struct. SSE4 and the refinements of AVX-512 and
# NEON gain too little to earn their build time. Each release of Highway adds more, always at lower
# bits, so they are given as ranges.
set(above_avx512 "(HWY_AVX3-1)")
set(above_neon "(HWY_NEON-(2LL<<HWY_HIGHEST_TARGET_BIT_X86))")
set(CREEPWAVE_HIGHWAY_TARGETS
  "HWY_DISABLED_TARGETS=(${above_avx512}|HWY_SSE4|HWY_SSSE3|${above_neon}|HWY_RVV)")

string(REGEX MATCH "x86_64|AMD64" is_x86 "${CMAKE_SYSTEM_PROCESSOR}")
if(CREEPWAVE_NATIVE OR NOT is_x86)
  list(APPEND CREEPWAVE_HIGHWAY_TARGETS HWY_COMPILE_ONLY_STATIC)
endif()
if(CREEPWAVE_NATIVE AND is_x86)
  set(features_AVX2 avx2 fma bmi bmi2)
  set(features_AVX3 ${features_AVX2} avx512f avx512vl avx512dq avx512bw)
  foreach(target IN ITEMS AVX3 AVX2)
    list(TRANSFORM features_${target} REPLACE ".+" "__builtin_cpu_supports(\"\\0\")")
    list(JOIN features_${target} "&&" test)
    check_cxx_source_runs("int main() { return !(${test}); }" CREEPWAVE_RUNS_${target})
    if(CREEPWAVE_RUNS_${target})
      set(CREEPWAVE_NATIVE_TARGET HWY_${target})
      set(CREEPWAVE_NATIVE_TEST ${test})
      break()
    endif()
  endforeach()
endif()

# A native build gives its one target only to the sources that would choose among several, and does
# without -march=native. So it runs the same code as a full build does on that machine.
function(creepwave_choose_vector_targets target)
  target_compile_definitions(${target} PRIVATE ${CREEPWAVE_HIGHWAY_TARGETS})
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} dispatches REGEX "hwy/foreach_target.h")
    if(dispatches AND CREEPWAVE_NATIVE_TARGET)
      set_property(SOURCE ${source} APPEND PROPERTY
                   COMPILE_DEFINITIONS HWY_BASELINE_TARGETS=${CREEPWAVE_NATIVE_TARGET})
    endif()
  endforeach()
endfunction()

# The same choice for Eigen's kernels in `folder`, which have a source for each target.
function(creepwave_choose_dense_kernels folder)
  if(CREEPWAVE_NATIVE_TARGET STREQUAL HWY_AVX3)
    set(only avx512)
  elseif(CREEPWAVE_NATIVE_TARGET STREQUAL HWY_AVX2)
    set(only avx2)
  elseif(CREEPWAVE_NATIVE OR NOT is_x86)
    set(only baseline)
  endif()
  if(only)
    set_property(SOURCE ${folder}/kernels.cpp PROPERTY
                 COMPILE_DEFINITIONS CREEPWAVE_ONLY_KERNELS=${only}_kernels)
  endif()
  foreach(name IN ITEMS baseline avx2 avx512)
    set_source_files_properties(${folder}/${name}.cpp PROPERTIES
                                SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
    if(only AND NOT name STREQUAL only)
      set_property(SOURCE ${folder}/${name}.cpp PROPERTY HEADER_FILE_ONLY ON)
    endif()
  endforeach()
endfunction()
