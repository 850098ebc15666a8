kitrig_tests(monitor-d5 kitrig_images workplace)
