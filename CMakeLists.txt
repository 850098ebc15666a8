cmake_minimum_required(VERSION 3.25)
project(kitrig VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -Werror)

option(KITRIG_SANITIZE "Build the host code and the tests with ASan and UBSan" OFF)
if(KITRIG_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  # The sanitizers' checks lead GCC to warn of paths that no run can take.
  add_compile_options(${sanitizers} -O1 -g1 -D_GLIBCXX_ASSERTIONS -Wno-error)
  # umockdev's library must be preloaded, and a shared ASan refuses to come second.
  add_link_options(${sanitizers} $<$<CXX_COMPILER_ID:GNU>:-static-libasan>)
endif()

# For example -DKITRIG_USB_VENDOR_ID=0x1209. The defaults are in probe-firmware/protocol.hpp.
foreach(id KITRIG_USB_VENDOR_ID KITRIG_USB_PRODUCT_ID)
  if(DEFINED ${id})
    list(APPEND usb_id_options -D${id}=${${id}})
  endif()
endforeach()
add_compile_options(${usb_id_options})

set(KITRIG_SCOPE tests CACHE STRING
    "How much to set up, and so which libraries are needed: program, tools or tests")

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)

# Makes the library kitrig_NAME from the sources of the calling folder, and of those subfolders that
# are no library of their own. The further arguments are what it uses.
function(kitrig_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "main\\.cpp$")
  file(GLOB other_libraries */CMakeLists.txt)
  foreach(list IN LISTS other_libraries)
    cmake_path(GET list PARENT_PATH folder)
    file(GLOB_RECURSE theirs ${folder}/*.cpp)
    list(REMOVE_ITEM sources ${theirs})
  endforeach()
  if(sources)
    add_library(kitrig_${name} STATIC ${sources})
    set(scope PUBLIC)
  else()
    add_library(kitrig_${name} INTERFACE)
    set(scope INTERFACE)
  endif()
  target_include_directories(kitrig_${name} ${scope} ${PROJECT_SOURCE_DIR})
  target_link_libraries(kitrig_${name} ${scope} ${ARGN})
endfunction()

# Adds each folder that has a CMakeLists.txt, at any depth below the given ones.
function(kitrig_add_folders)
  list(TRANSFORM ARGN APPEND /CMakeLists.txt OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE lists CONFIGURE_DEPENDS ${patterns})
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()

enable_testing()
kitrig_add_folders(emu host hw probe-firmware scripts)
add_subdirectory(tests)
