find_package(benchmark REQUIRED)

add_executable(benchmarks
  dipole_benchmarks.cpp field_benchmarks.cpp kernel_benchmarks.cpp special_benchmarks.cpp workloads.cpp)
target_include_directories(benchmarks PRIVATE .)
target_link_libraries(benchmarks PRIVATE test_support hwy::hwy benchmark::benchmark_main)
target_compile_definitions(benchmarks PRIVATE ${CREEPWAVE_HIGHWAY_TARGETS})
target_compile_options(benchmarks PRIVATE -O1)
set_source_files_properties(kernel_benchmarks.cpp PROPERTIES COMPILE_OPTIONS -O2)
creepwave_unify(benchmarks)
