target_sources(creepwave PRIVATE material.cpp)
