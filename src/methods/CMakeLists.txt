add_subdirectory(series)
add_subdirectory(patches)
add_subdirectory(creeping)
add_subdirectory(axial)
