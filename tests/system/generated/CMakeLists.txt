add_library(generated_boards STATIC generated_prom.cpp key_session.cpp trials.cpp)
target_link_libraries(generated_boards PUBLIC kitrig_images kitrig_validation)

add_executable(campaign campaign.cpp)
target_link_libraries(campaign PRIVATE generated_boards)

add_executable(test-generated generated_test.cpp)
target_link_libraries(test-generated PRIVATE test_main generated_boards)
kitrig_add_test(generated)
