target_sources(creepwave PRIVATE capsule.cpp link.cpp power.cpp surface_power.cpp)
