kitrig_library(cli kitrig_bench kitrig_regress kitrig_replay kitrig_doctor kitrig_grading
               kitrig_acceptance)
target_compile_definitions(kitrig_cli PRIVATE KITRIG_VERSION="${PROJECT_VERSION}")
# CLI11 takes long to optimise and runs once.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(kitrig main.cpp)
target_link_libraries(kitrig PRIVATE kitrig_cli)
