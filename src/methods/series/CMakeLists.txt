target_sources(creepwave PRIVATE extended_series.cpp modal_series.cpp mode_power.cpp
  series_length.cpp series_sweep.cpp)
