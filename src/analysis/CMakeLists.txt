target_sources(creepwave PRIVATE
  capsule.cpp link.cpp link_solver.cpp two_port.cpp power.cpp surface_power.cpp)
