add_library(creepwave STATIC version.cpp)
add_library(creepwave::creepwave ALIAS creepwave)
target_compile_features(creepwave PUBLIC cxx_std_20)
target_include_directories(creepwave
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(creepwave PRIVATE hwy::hwy TBB::tbb fmt::fmt)
set_property(SOURCE version.cpp PROPERTY COMPILE_DEFINITIONS CREEPWAVE_VERSION="${PROJECT_VERSION}")

# Double-double arithmetic relies on each operation being rounded as written.
target_compile_options(creepwave PRIVATE -ffp-contract=off -fno-math-errno)

# Vectors of no fixed length cannot be members of a struct, and SSE gains too little to earn its
# build time.
target_compile_definitions(creepwave PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

# Each part uses only those before it.
add_subdirectory(numeric)
add_subdirectory(special)
add_subdirectory(text)
add_subdirectory(materials)
add_subdirectory(body)
add_subdirectory(methods)
add_subdirectory(solver)
