#pragma once

#include <string>
#include <vector>

#include "host/model/report.hpp"

namespace kitrig::scenario {

struct ProgramFile {
    std::string name;  // within its folder
    std::string path;
};

struct ProgramList {
    std::vector<ProgramFile> programs;
    std::vector<std::string> other_files;
};

// Each file that is named, and the sources and images anywhere under each folder, in order of name.
// Throws InputError for a path that does not exist or holds no program.
ProgramList find_programs(const std::vector<std::string>& files_or_folders);

// A header, and a row for each check.
std::string results_csv(const Report& report);

}  // namespace kitrig::scenario
