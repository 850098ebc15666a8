kitrig_tests(firmware kitrig_bench)
