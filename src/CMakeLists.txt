file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(creepwave STATIC ${sources})
add_library(creepwave::creepwave ALIAS creepwave)
target_compile_features(creepwave PUBLIC cxx_std_20)
target_include_directories(creepwave
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(creepwave PRIVATE hwy::hwy TBB::tbb fmt::fmt NLopt::nlopt
                      $<$<PLATFORM_ID:Darwin>:iconv>)
target_include_directories(creepwave SYSTEM PRIVATE ${CREEPWAVE_EIGEN_INCLUDE} ${CREEPWAVE_CLIPPER_INCLUDE}
  $<TARGET_PROPERTY:tomlplusplus::tomlplusplus,INTERFACE_INCLUDE_DIRECTORIES>)
if(CREEPWAVE_CLIPPER_SOURCE)
  target_sources(creepwave PRIVATE ${CREEPWAVE_CLIPPER_SOURCE})
  set_source_files_properties(${CREEPWAVE_CLIPPER_SOURCE} PROPERTIES COMPILE_OPTIONS -w)
else()
  target_link_libraries(creepwave PRIVATE ${CREEPWAVE_CLIPPER_LIBRARY})
endif()
target_compile_definitions(creepwave PRIVATE EIGEN_MPL2_ONLY EIGEN_DONT_PARALLELIZE)
set_property(SOURCE version.cpp PROPERTY COMPILE_DEFINITIONS CREEPWAVE_VERSION="${PROJECT_VERSION}")

# Double-double arithmetic relies on each operation being rounded as written.
target_compile_options(creepwave PRIVATE -ffp-contract=off -fno-math-errno)

# Otherwise GCC copies a struct of vectors in halves, and each whole load after that stalls.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_options(creepwave PRIVATE -mprefer-vector-width=512)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
    target_compile_options(creepwave PRIVATE -mmove-max=512 -mstore-max=512)
  endif()
endif()
# Highway 1.0.3 adds this to each function, but GCC leaves it off implicit constructors, which then
# cannot inline a pack's. No such instruction is used.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64" AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  target_compile_options(creepwave PRIVATE -march=armv8-a+crypto)
endif()
# The loops that matter are vectorised by hand, so -O3 only adds to the build time.
target_compile_options(creepwave PRIVATE $<$<CONFIG:Release>:-O2>)
creepwave_precompile(creepwave <Eigen/Core> $<$<BOOL:${CREEPWAVE_NATIVE_TEST}>:<immintrin.h$<ANGLE-R>>)

creepwave_choose_vector_targets(creepwave)
creepwave_choose_dense_kernels(${CMAKE_CURRENT_SOURCE_DIR}/numeric/eigen)
set_property(SOURCE numeric/dense.cpp numeric/hermitian.cpp # they are slow
  PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
creepwave_unify(creepwave)
