find_package(yaml-cpp REQUIRED)
pkg_check_modules(file_libraries REQUIRED IMPORTED_TARGET libzip nettle zlib)
kitrig_library(base kitrig_emu_base kitrig_embedded fmt::fmt spdlog::spdlog)
target_link_libraries(kitrig_base PRIVATE yaml-cpp PkgConfig::file_libraries)
