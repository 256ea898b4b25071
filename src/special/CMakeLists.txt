target_sources(creepwave PRIVATE
  airy.cpp complex_order.cpp debye.cpp olver.cpp olver_series.cpp order_kernels.cpp special.cpp)
