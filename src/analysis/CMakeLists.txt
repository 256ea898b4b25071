target_sources(creepwave PRIVATE power.cpp surface_power.cpp)
