if(KITRIG_SCOPE STREQUAL program)
  return()
endif()

add_library(test_main STATIC test_main.cpp)
target_include_directories(test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_options(test_main PUBLIC -O0)

# These start first, so that no core is left with a long test at the end. The order is an estimate.
set(slow_tests cli robustness diagnosis generated acceptance device validation regress scenario
               bench firmware keylink doctor replay lockstep)

# Adds the program test-NAME to ctest. If the calling folder uses outside data, the further test
# NAME-outside-data stands for the cases that need it, and is skipped if any lacked it.
function(kitrig_add_test name)
  file(GLOB sources *.?pp)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} uses REGEX "support/(outside_data|monitors|references).hpp|\"skipped:")
    if(uses)
      break()
    endif()
  endforeach()
  if(uses)
    set(support ${PROJECT_SOURCE_DIR}/tests/support)
    set(log ${CMAKE_CURRENT_BINARY_DIR}/${name}.log)
    add_test(NAME ${name} COMMAND ${support}/run-logged ${log} $<TARGET_FILE:test-${name}>)
    add_test(NAME ${name}-outside-data COMMAND ${support}/report-skips ${log})
    set_tests_properties(${name} PROPERTIES FIXTURES_SETUP ${name})
    set_tests_properties(${name}-outside-data PROPERTIES FIXTURES_REQUIRED ${name}
                                                         SKIP_RETURN_CODE 77)
  else()
    add_test(NAME ${name} COMMAND test-${name})
    # A skip that no test stands for would pass unseen. Running CMake again adds that test.
    set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "skipped: the ")
  endif()
  set_tests_properties(${name} PROPERTIES WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  list(FIND slow_tests ${name} rank)
  if(rank GREATER_EQUAL 0)
    math(EXPR cost "100 - ${rank}")
    set_tests_properties(${name} PROPERTIES COST ${cost})
  endif()
endfunction()

# Makes the doctest program test-NAME from every source in the calling folder. The further
# arguments are the libraries that it tests.
function(kitrig_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test-${name} ${sources})
  target_link_libraries(test-${name} PRIVATE test_main ${ARGN})
  kitrig_add_test(${name})
endfunction()

if(KITRIG_SCOPE STREQUAL tools)
  kitrig_add_folders(tools/cpu-vectors tools/with-virtual-probe)
else()
  kitrig_add_folders(emu firmware host hw layers support system tools)
  add_subdirectory(fuzz)
endif()
