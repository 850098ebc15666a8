kitrig_tests(chips kitrig_emu_chips)
