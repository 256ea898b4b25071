target_sources(creepwave PRIVATE
  band_checks.cpp complex_mode.cpp cylinder.cpp named_bodies.cpp tuned_body.cpp)
