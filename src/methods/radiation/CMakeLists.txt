target_sources(creepwave PRIVATE radiation.cpp)
