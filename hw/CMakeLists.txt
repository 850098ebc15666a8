# Builds files into the program, where builtin_file() finds them.

# `path` may be the output of a custom command in this folder.
macro(kitrig_embed name path)
  list(APPEND embedded_names ${name})
  list(APPEND embedded_paths ${path})
endmacro()

file(GLOB_RECURSE board_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} boards/*
     programs/*)
foreach(name IN LISTS board_files)
  kitrig_embed(${name} ${CMAKE_CURRENT_SOURCE_DIR}/${name})
endforeach()

file(GLOB monitors CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} boards/*/monitor.asm)
foreach(source IN LISTS monitors)
  cmake_path(GET source PARENT_PATH folder)
  file(STRINGS ${folder}/profile.yaml cpu REGEX "^  CPU:")
  string(REGEX MATCH "[0-9]+" cpu "${cpu}")
  set(binary ${CMAKE_CURRENT_BINARY_DIR}/${folder}/monitor.bin)
  add_custom_command(
    OUTPUT ${binary}
    COMMAND assemble-monitor ${cpu} ${CMAKE_CURRENT_SOURCE_DIR}/${source} ${binary}
    DEPENDS assemble-monitor ${source}
    VERBATIM)
  kitrig_embed(${folder}/monitor.bin ${binary})
endforeach()

kitrig_embed(probe/firmware.bin ${PROJECT_BINARY_DIR}/probe-firmware/probe.bin)
kitrig_embed(report/report.css ${PROJECT_SOURCE_DIR}/host/io/reports/report.css)
kitrig_embed(report/report.js ${PROJECT_SOURCE_DIR}/host/io/reports/report.js)

set(embed_script ${PROJECT_SOURCE_DIR}/scripts/embed_files.cmake)
add_custom_command(
  OUTPUT embedded_files.cpp
  COMMAND ${CMAKE_COMMAND} "-DNAMES=${embedded_names}" "-DPATHS=${embedded_paths}"
          -DOUTPUT=embedded_files.cpp -P ${embed_script}
  DEPENDS ${embed_script} ${embedded_paths}
  VERBATIM)
add_library(kitrig_embedded STATIC embedded_files.cpp)
target_include_directories(kitrig_embedded PRIVATE ${PROJECT_SOURCE_DIR})
add_dependencies(kitrig_embedded probe_firmware)
