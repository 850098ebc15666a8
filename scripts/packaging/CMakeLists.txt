# What `cmake --install` installs, and the Debian package that CPack makes of it.
include(GNUInstallDirs)

kitrig_library(package kitrig_cli)
add_executable(describe-commands main.cpp)
target_link_libraries(describe-commands PRIVATE kitrig_package)
target_compile_definitions(describe-commands PRIVATE KITRIG_VERSION="${PROJECT_VERSION}")
add_custom_command(
  OUTPUT kitrig.1.gz kitrig.bash
  COMMAND describe-commands kitrig.1 kitrig.bash
  COMMAND gzip -9 --no-name --force kitrig.1
  DEPENDS describe-commands
  VERBATIM)
add_custom_target(installable ALL DEPENDS kitrig kitrig.1.gz kitrig.bash)

set(data ${CMAKE_INSTALL_DATADIR}/kitrig)
set(built ${CMAKE_CURRENT_BINARY_DIR})
install(TARGETS kitrig)
install(FILES ${built}/kitrig.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${built}/kitrig.bash RENAME kitrig
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${PROJECT_SOURCE_DIR}/hw/probe/70-kitrig.rules DESTINATION lib/udev/rules.d)
install(FILES ${PROJECT_BINARY_DIR}/probe-firmware/probe.hex DESTINATION ${data}/firmware)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/hw/boards ${PROJECT_SOURCE_DIR}/hw/plans
        DESTINATION ${data})
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)

# dpkg needs a maintainer. Whoever builds the package may name another.
if(NOT CPACK_PACKAGE_CONTACT)
  execute_process(
    COMMAND git log -1 "--format=%an <%ae>"
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    OUTPUT_VARIABLE CPACK_PACKAGE_CONTACT
    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "test rig for keypad-and-display computers")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "kitrig presses the keys of a microprocessor trainer board through a USB probe,
and compares its display with a reference emulator in lockstep. The probe's
firmware and a virtual bench, which needs no hardware, are included.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "avrdude, udev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, sqlite3")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/postinst)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
