creepwave_add_tests(text_tests quantity_test.cpp table_test.cpp)
creepwave_unify(text_tests)
