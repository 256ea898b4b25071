creepwave_add_tests(solver_tests
  arb_dipole_test.cpp dipole_test.cpp hard_dipole_test.cpp jobs_test.cpp link_test.cpp
  on_source_test.cpp patch_test.cpp physics_test.cpp plan_test.cpp pole_error_test.cpp
  poles_test.cpp power_test.cpp reference_test.cpp sar_test.cpp surface_power_test.cpp
  sweep_test.cpp)
target_link_libraries(solver_tests PRIVATE test_support hwy::hwy)
target_compile_definitions(solver_tests PRIVATE ${CREEPWAVE_HIGHWAY_TARGETS})
creepwave_unify(solver_tests)
