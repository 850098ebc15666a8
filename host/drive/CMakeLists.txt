kitrig_library(drive kitrig_lockstep)
