find_package(pugixml REQUIRED)
kitrig_library(reports kitrig_model pugixml::pugixml)
