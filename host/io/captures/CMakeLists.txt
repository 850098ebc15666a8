kitrig_library(captures kitrig_model)
