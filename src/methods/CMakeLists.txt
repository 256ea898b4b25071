target_sources(creepwave PRIVATE
  extended_series.cpp
  modal_series.cpp
  mode_power.cpp
  pole_search.cpp
  residue_series.cpp
  residue_sum.cpp
  series_length.cpp
  series_sweep.cpp
  shadow.cpp)
