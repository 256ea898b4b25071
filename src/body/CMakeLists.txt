target_sources(creepwave PRIVATE complex_mode.cpp cylinder.cpp named_bodies.cpp tuned_body.cpp)
