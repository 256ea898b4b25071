# A project of its own, outside CI, since it needs Clang and libFuzzer. fuzz/run builds it.
cmake_minimum_required(VERSION 3.25)
project(creepwave_fuzz LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
find_package(fmt 9 REQUIRED)
find_package(TBB REQUIRED)
find_path(CLIPPER_INCLUDE clipper.hpp PATH_SUFFIXES polyclipping REQUIRED)

set(root ${CMAKE_CURRENT_SOURCE_DIR}/..)
include(${root}/cmake/unity.cmake)
set(sanitizers -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_library(creepwave STATIC)
target_include_directories(creepwave PUBLIC ${root}/include ${root}/src)
target_compile_options(creepwave PUBLIC -O1 -g1 -D_GLIBCXX_ASSERTIONS ${sanitizers})
target_link_options(creepwave PUBLIC ${sanitizers})
target_link_libraries(creepwave PUBLIC fmt::fmt TBB::tbb polyclipping)
target_include_directories(creepwave SYSTEM PRIVATE ${CLIPPER_INCLUDE})
target_sources(creepwave PRIVATE ${root}/src/numeric/parallel.cpp ${root}/src/antennas/proximity/slice.cpp
  ${root}/src/numeric/gauss_rule.cpp ${root}/src/bodies/sphere/places.cpp)
foreach(folder text materials antennas/wire/geometry antennas/board/layout
               antennas/board/meshing antennas/board/simplifying formats comparison)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/src/${folder}/*.cpp)
  # These need the solvers.
  list(FILTER sources EXCLUDE REGEX "/(antennas|board|board_cells|stored_solutions).cpp$")
  target_sources(creepwave PRIVATE ${sources})
endforeach()
creepwave_unify(creepwave)

foreach(parser quantity range material table field deck board kicad)
  add_executable(fuzz_${parser} ${parser}.cpp)
  target_link_libraries(fuzz_${parser} PRIVATE creepwave)
endforeach()
