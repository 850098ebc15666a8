kitrig_tests(cpu kitrig_emu_cpu)
