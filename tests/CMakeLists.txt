find_package(GTest REQUIRED)
include(GoogleTest)

# One program for each folder. It may include the library's internal headers.
function(creepwave_add_tests name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name} PRIVATE TEST_DATA_DIR="${PROJECT_SOURCE_DIR}/tests/data")
  target_link_libraries(${name} PRIVATE creepwave fmt::fmt GTest::gtest_main GTest::gmock)
  # Tests spend their time in the library, so build them quickly.
  target_compile_options(${name} PRIVATE -O0)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST)
endfunction()

add_subdirectory(text)
add_subdirectory(materials)
add_subdirectory(support)
add_subdirectory(soak)
if(CREEPWAVE_BUILD_PROGRAM)
  add_subdirectory(cli)
endif()
add_subdirectory(solver)
add_subdirectory(special)
