pkg_check_modules(simavr REQUIRED IMPORTED_TARGET GLOBAL simavr)
kitrig_library(bench kitrig_device kitrig_sim)
target_link_libraries(kitrig_bench PRIVATE PkgConfig::simavr)
