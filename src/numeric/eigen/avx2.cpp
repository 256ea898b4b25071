#define CREEPWAVE_KERNELS avx2_kernels
#define CREEPWAVE_KERNELS_TARGET "avx2,fma"
#include "numeric/eigen/kernels-inl.hpp"
