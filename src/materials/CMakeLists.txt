target_sources(creepwave PRIVATE
  cole_cole.cpp
  description.cpp
  material.cpp
  measured.cpp
  parse.cpp
  permittivity_table.cpp
  serialise.cpp
  tissue.cpp
  tissue_data.cpp)
