find_package(benchmark REQUIRED)

add_executable(benchmarks)
creepwave_add_folder(benchmarks)
target_include_directories(benchmarks PRIVATE .)
target_include_directories(benchmarks SYSTEM PRIVATE ${CREEPWAVE_EIGEN_INCLUDE})
target_link_libraries(benchmarks PRIVATE test_support hwy::hwy benchmark::benchmark_main)
target_compile_definitions(benchmarks PRIVATE ${CREEPWAVE_HIGHWAY_TARGETS} EIGEN_MPL2_ONLY
  TEST_DATA_DIR="${PROJECT_SOURCE_DIR}/tests/data")
target_compile_options(benchmarks PRIVATE -O1)
set_source_files_properties(kernel_benchmarks.cpp PROPERTIES COMPILE_OPTIONS -O2)
creepwave_unify(benchmarks)
