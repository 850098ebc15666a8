kitrig_library(emu_base)
