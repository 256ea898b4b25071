find_package(nlohmann_json 3 REQUIRED)
creepwave_add_tests(cli_tests
  commands_test.cpp
  field_test.cpp
  link_test.cpp
  output_test.cpp
  plot_test.cpp
  program.cpp
  scenario_test.cpp
  status_test.cpp)
target_link_libraries(cli_tests PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(cli_tests PRIVATE PROGRAM_DIR="$<TARGET_FILE_DIR:creepwave_program>")
add_dependencies(cli_tests creepwave_program)
creepwave_unify(cli_tests)
