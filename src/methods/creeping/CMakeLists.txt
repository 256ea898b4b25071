target_sources(creepwave PRIVATE pole_search.cpp residue_series.cpp residue_sum.cpp shadow.cpp)
