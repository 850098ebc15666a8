kitrig_tests(cli fmt::fmt workplace)
