target_sources(creepwave PRIVATE patch_fit.cpp patch_sum.cpp)
