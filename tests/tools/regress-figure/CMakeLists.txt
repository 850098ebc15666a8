add_executable(regress-figure main.cpp)
target_link_libraries(regress-figure PRIVATE kitrig_images kitrig_regress fmt::fmt)
