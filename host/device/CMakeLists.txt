pkg_check_modules(libusb REQUIRED IMPORTED_TARGET GLOBAL libusb-1.0)
pkg_check_modules(libserialport REQUIRED IMPORTED_TARGET GLOBAL libserialport)
kitrig_library(device kitrig_model Threads::Threads)
target_link_libraries(kitrig_device PRIVATE PkgConfig::libusb PkgConfig::libserialport)
