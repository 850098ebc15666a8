add_executable(cpu-vectors main.cpp vector_file.cpp comparison.cpp)
target_link_libraries(cpu-vectors PRIVATE kitrig_emu_cpu kitrig_base fmt::fmt)
target_compile_options(cpu-vectors PRIVATE -O0)

add_test(NAME cpu-vectors
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-tool $<TARGET_FILE:cpu-vectors>)
foreach(cpu 6809 6800)
  add_test(NAME cpu-vectors-${cpu}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run-outside-vectors $<TARGET_FILE:cpu-vectors> ${cpu}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(cpu-vectors-${cpu} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
