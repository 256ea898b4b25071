target_sources(creepwave PRIVATE number.cpp words.cpp)
