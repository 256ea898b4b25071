target_sources(creepwave PRIVATE
  axial_integral.cpp axial_path.cpp backward_waves.cpp order_phases.cpp
  extended_axial_integral.cpp refinement.cpp)
