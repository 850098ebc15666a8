# For tests that start the program.
add_library(workplace STATIC workplace.cpp)
target_link_libraries(workplace PUBLIC test_main fmt::fmt)
target_compile_definitions(workplace PUBLIC KITRIG_PROGRAM="$<TARGET_FILE:kitrig>")
add_dependencies(workplace kitrig with-virtual-probe)
