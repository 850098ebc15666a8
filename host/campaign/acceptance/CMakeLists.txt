find_package(SQLite3 REQUIRED)
kitrig_library(acceptance kitrig_reports kitrig_scenario kitrig_diagnosis SQLite::SQLite3)
