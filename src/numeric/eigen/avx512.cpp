#define CREEPWAVE_KERNELS avx512_kernels
#define CREEPWAVE_KERNELS_TARGET "avx2,fma,avx512f,avx512dq"
#define CREEPWAVE_KERNELS_AVX512
#include "numeric/eigen/kernels-inl.hpp"
