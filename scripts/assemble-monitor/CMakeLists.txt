add_executable(assemble-monitor main.cpp)
target_link_libraries(assemble-monitor PRIVATE kitrig_emu_assembler)
