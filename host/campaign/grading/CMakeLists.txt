kitrig_library(grading kitrig_diagnosis Threads::Threads)
