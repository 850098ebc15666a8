kitrig_library(cli kitrig_validation kitrig_formats kitrig_link kitrig_report kitrig_virtual
               spdlog::spdlog)
target_link_libraries(kitrig_cli PUBLIC kitrig_doctor)
target_link_libraries(kitrig_cli PUBLIC kitrig_grading)
target_link_libraries(kitrig_cli PUBLIC kitrig_lab kitrig_scenario)
target_link_libraries(kitrig_cli PUBLIC kitrig_accept)
target_link_libraries(kitrig_cli PUBLIC kitrig_regress kitrig_replay)
target_compile_definitions(kitrig_cli PRIVATE KITRIG_VERSION="${PROJECT_VERSION}")
# CLI11 takes long to optimise and runs once.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(kitrig main.cpp)
target_link_libraries(kitrig PRIVATE kitrig_cli)
