kitrig_tests(replay kitrig_images kitrig_sim kitrig_replay)
target_sources(test-replay PRIVATE ../../lockstep/recording.cpp)
