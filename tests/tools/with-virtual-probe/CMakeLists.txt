pkg_check_modules(umockdev REQUIRED IMPORTED_TARGET umockdev-1.0)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(with-virtual-probe ${sources})
target_link_libraries(with-virtual-probe PRIVATE kitrig_cli PkgConfig::umockdev)
