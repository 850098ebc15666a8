kitrig_tests(skip kitrig_images)
