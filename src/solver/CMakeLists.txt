target_sources(creepwave PRIVATE
  cost_model.cpp
  dipole.cpp
  dipole_solver.cpp
  field.cpp
  frame.cpp
  patch_route.cpp
  poles.cpp
  series_route.cpp
  solver.cpp
  sweep.cpp
  watson_route.cpp)
