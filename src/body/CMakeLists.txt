target_sources(creepwave PRIVATE complex_mode.cpp cylinder.cpp problem.cpp)
