#include "numeric/eigen/kernels.hpp"

namespace creepwave {

const DenseKernels& dense_kernels() {
#ifdef CREEPWAVE_ONLY_KERNELS
  return CREEPWAVE_ONLY_KERNELS;
#else
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
    return baseline_kernels;
  }
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") ? avx512_kernels
                                                                                 : avx2_kernels;
#endif
}

}  // namespace creepwave
