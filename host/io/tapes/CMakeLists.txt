pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)
kitrig_library(tapes kitrig_emu_circuit kitrig_base PkgConfig::sndfile)
