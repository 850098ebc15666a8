kitrig_tests(assembler kitrig_images rapidcheck)
set_tests_properties(assembler PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
