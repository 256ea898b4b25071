target_sources(creepwave PRIVATE axial_integral.cpp axial_path.cpp extended_axial_integral.cpp)
