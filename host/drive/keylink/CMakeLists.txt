kitrig_library(keylink kitrig_sim kitrig_drive)
