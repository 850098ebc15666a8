kitrig_tests(base kitrig_base)
