find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB bindings CONFIGURE_DEPENDS bindings/*.cpp)
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${bindings})
target_include_directories(_core PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(_core PRIVATE creepwave)
target_compile_options(_core PRIVATE $<$<CONFIG:Release>:-O2>)
creepwave_unify(_core)

# Another extension in the same process may hold other versions of our static libraries.
target_link_options(_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

install(TARGETS _core LIBRARY DESTINATION creepwave COMPONENT python EXCLUDE_FROM_ALL)
if(CREEPWAVE_BUILD_PROGRAM)
  install(TARGETS creepwave_program RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR}
          COMPONENT python EXCLUDE_FROM_ALL)
endif()
