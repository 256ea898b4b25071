# Reading the standard headers is a third of a native build, so there it is done once for each
# target. The other builds do without, since ccache and clang-tidy cannot use GCC's result.
function(creepwave_precompile target)
  if(CREEPWAVE_NATIVE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    target_precompile_headers(${target} PRIVATE
      <algorithm> <array> <cmath> <complex> <functional> <map> <memory> <mutex> <numeric> <optional>
      <span> <string> <vector> <fmt/format.h> ${ARGN})
  endif()
endfunction()
