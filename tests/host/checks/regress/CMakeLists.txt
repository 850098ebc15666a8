kitrig_tests(regress kitrig_images workplace)
