kitrig_library(emu_cpu)
