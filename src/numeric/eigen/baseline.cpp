#define CREEPWAVE_KERNELS baseline_kernels
#include "numeric/eigen/kernels-inl.hpp"
