target_sources(creepwave PRIVATE
  capsule.cpp chebyshev_band.cpp link.cpp link_solver.cpp link_sweep.cpp two_port.cpp
  power.cpp surface_power.cpp)
