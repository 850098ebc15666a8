kitrig_tests(replay kitrig_images kitrig_sim kitrig_replay kitrig_validation)
target_sources(test-replay PRIVATE ../../lockstep/recording.cpp)
