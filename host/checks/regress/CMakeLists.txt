kitrig_library(regress kitrig_sim kitrig_drive)
