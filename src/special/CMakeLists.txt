target_sources(creepwave PRIVATE complex_order.cpp debye.cpp order_kernels.cpp special.cpp)
