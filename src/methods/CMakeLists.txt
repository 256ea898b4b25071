target_sources(creepwave PRIVATE
  axial_integral.cpp
  axial_path.cpp
  extended_axial_integral.cpp
  extended_series.cpp
  modal_series.cpp
  mode_power.cpp
  patch_fit.cpp
  patch_sum.cpp
  pole_search.cpp
  residue_series.cpp
  residue_sum.cpp
  series_length.cpp
  series_sweep.cpp
  shadow.cpp)
