kitrig_tests(images kitrig_images rapidcheck)
set_tests_properties(images PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)
