target_sources(creepwave PRIVATE
  cost_model.cpp
  dipole.cpp
  dipole_body.cpp
  dipole_effort.cpp
  dipole_groups.cpp
  dipole_route.cpp
  dipole_run.cpp
  dipole_solver.cpp
  field.cpp
  frame.cpp
  on_source.cpp
  patch_route.cpp
  poles.cpp
  series_route.cpp
  solver.cpp
  sweep.cpp
  watson_route.cpp)
