kitrig_tests(tapes kitrig_tapes)
