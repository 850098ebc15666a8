# The project that scripts/fuzz builds with clang. It names the parsers' sources, since their
# libraries also hold the emulator and the USB code, which take long to build with sanitizers.
cmake_minimum_required(VERSION 3.25)
project(kitrig_fuzzer LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../../..)
include_directories(${root})
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
add_compile_options(${sanitizers} -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS)
add_link_options(${sanitizers})

find_package(spdlog REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libraries REQUIRED IMPORTED_TARGET libzip sndfile)
link_libraries(spdlog::spdlog yaml-cpp PkgConfig::libraries)

include(../native-chip/native_firmware.cmake)
file(GLOB targets CONFIGURE_DEPENDS ../*_target*.cpp)
add_executable(fuzzer entry.cpp ${targets})
target_link_libraries(fuzzer PRIVATE native_firmware)

# Adds the sources in `folder` that match the further arguments.
function(add_sources folder)
  list(TRANSFORM ARGN REPLACE ".+" "${root}/${folder}/\\0.cpp")
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  string(MAKE_C_IDENTIFIER ${folder} name)
  add_library(${name} OBJECT ${sources})
  target_link_libraries(fuzzer PRIVATE ${name})
endfunction()

add_sources(emu assembler/* chips/* circuit/*)
add_sources(host/base output_file text_file units words yaml_* zip_archive)
add_sources(host/model key_script play_queue probe_errors)
add_sources(host/io captures/capture_reader captures/channel_map captures/sample_period
            captures/sigrok_reader captures/vcd_header captures/vcd_reader captures/vcd_tokens
            images/image_* tapes/*)
add_sources(host/device firmware_probe frame_link handshake record_decoder)
