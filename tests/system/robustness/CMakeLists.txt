kitrig_tests(robustness kitrig_images kitrig_bench kitrig_validation rapidcheck)
set_tests_properties(robustness PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
add_dependencies(test-robustness kitrig with-virtual-probe)
