target_sources(creepwave PRIVATE line_current.cpp plane_wave.cpp problem.cpp)
