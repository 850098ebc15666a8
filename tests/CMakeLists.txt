if(KITRIG_SCOPE STREQUAL program)
  return()
endif()

add_library(test_main STATIC test_main.cpp)
target_include_directories(test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_options(test_main PUBLIC -O0)

# Makes the doctest program test-NAME from every source in the calling folder. The further
# arguments are the libraries that it tests.
function(kitrig_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test-${name} ${sources})
  target_link_libraries(test-${name} PRIVATE test_main ${ARGN})
  add_test(NAME ${name} COMMAND test-${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()

if(KITRIG_SCOPE STREQUAL tools)
  kitrig_add_folders(tools/cpu-vectors tools/with-virtual-probe)
else()
  kitrig_add_folders(emu firmware host hw support system tools)
  add_subdirectory(fuzz)
endif()
