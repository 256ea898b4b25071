cmake_minimum_required(VERSION 3.25)
project(creepwave VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Exact, fast electromagnetic fields around and inside a lossy cylinder")

option(CREEPWAVE_BUILD_PROGRAM "Build the creepwave program" ON)
option(CREEPWAVE_BUILD_TESTS "Build the tests, which need GoogleTest and Arb" OFF)
option(CREEPWAVE_BUILD_PYTHON "Build the Python extension; pip turns this on" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-Wall -Wextra -Wpedantic)

# Vectors of no fixed length cannot be members of a struct, and SSE gains too little to earn its
# build time.
set(CREEPWAVE_HIGHWAY_TARGETS
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

include(cmake/dependencies.cmake)
include(cmake/unity.cmake)

add_subdirectory(src)
if(CREEPWAVE_BUILD_PROGRAM)
  add_subdirectory(cli)
endif()
include(cmake/install.cmake)
if(CREEPWAVE_BUILD_PYTHON)
  add_subdirectory(python)
endif()
if(CREEPWAVE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
