target_sources(creepwave PRIVATE cylinder.cpp)
