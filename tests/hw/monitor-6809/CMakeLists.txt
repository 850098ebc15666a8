kitrig_tests(monitor-6809 kitrig_images)
