target_sources(creepwave PRIVATE
  coupled_pole.cpp helical_ray.cpp helical_series.cpp pole_follower.cpp)
