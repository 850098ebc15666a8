kitrig_tests(replay kitrig_replay)
target_sources(test-replay PRIVATE ../lockstep/recording.cpp)
