add_test(NAME package COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-install ${CMAKE_COMMAND}
                              ${PROJECT_BINARY_DIR})
