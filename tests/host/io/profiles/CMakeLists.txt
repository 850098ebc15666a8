kitrig_tests(profiles kitrig_images)
