add_executable(benchmark main.cpp emulator_speed.cpp key_rate.cpp)
target_link_libraries(benchmark PRIVATE kitrig_images kitrig_sim kitrig_drive)
