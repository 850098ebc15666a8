kitrig_tests(model kitrig_model)
