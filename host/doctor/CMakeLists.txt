kitrig_library(doctor kitrig_checks kitrig_virtual fmt::fmt)
