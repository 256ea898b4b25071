find_package(benchmark REQUIRED)

add_executable(benchmarks field_benchmarks.cpp special_benchmarks.cpp workloads.cpp)
target_link_libraries(benchmarks PRIVATE test_support benchmark::benchmark_main)
target_compile_options(benchmarks PRIVATE -O1)
creepwave_unify(benchmarks)
