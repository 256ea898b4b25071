target_sources(creepwave PRIVATE polar_integral.cpp polar_path.cpp)
