target_sources(creepwave PRIVATE complex_order.cpp debye.cpp special.cpp)
