creepwave_add_tests(solver_tests)
target_link_libraries(solver_tests PRIVATE test_support hwy::hwy)
target_compile_definitions(solver_tests PRIVATE ${CREEPWAVE_HIGHWAY_TARGETS})
creepwave_unify(solver_tests)
