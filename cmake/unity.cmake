# Compiles the sources of each folder as one unit. Reading the standard headers is most of the time
# that a small file takes, in the compiler and in clang-tidy. Names in anonymous namespaces must
# therefore differ within a folder. Highway includes a file again for each target, so those stay apart,
# and so do those that ask to.
function(creepwave_unify target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    file(STRINGS ${source} uses_highway REGEX "HWY_BEFORE_NAMESPACE")
    get_source_file_property(apart ${source} SKIP_UNITY_BUILD_INCLUSION)
    if(NOT uses_highway AND NOT apart)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

# Adds every source in the current folder.
function(creepwave_add_folder target)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  target_sources(${target} PRIVATE ${sources})
endfunction()
