target_sources(creepwave PRIVATE complex_mode.cpp cylinder.cpp named_bodies.cpp problem.cpp)
