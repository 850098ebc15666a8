find_package(pugixml REQUIRED)
kitrig_tests(lab kitrig_bench kitrig_scenario pugixml::pugixml)
