target_sources(creepwave PRIVATE parallel.cpp zero_search.cpp)
