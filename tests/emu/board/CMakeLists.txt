kitrig_tests(board kitrig_images)
