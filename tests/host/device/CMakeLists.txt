kitrig_tests(device kitrig_device)
add_dependencies(test-device with-virtual-probe kitrig)
