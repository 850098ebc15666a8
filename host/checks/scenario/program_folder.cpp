#include "host/checks/scenario/program_folder.hpp"

#include <filesystem>
#include <set>

#include "host/base/csv.hpp"
#include "host/base/errors.hpp"
#include "host/base/words.hpp"
#include "host/io/images/assembly_file.hpp"

namespace kitrig::scenario {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_folder_entries = 10'000;

bool is_program_path(const fs::path& path) {
    static const std::set<std::string> image_endings = {".S19", ".S28", ".S37",  ".SREC", ".MOT",
                                                        ".HEX", ".IHX", ".IHEX", ".BIN"};
    return images::is_assembly_path(path) ||
           image_endings.contains(to_upper(path.extension().string()));
}

std::set<fs::path> visible_files(const std::string& folder) {
    std::set<fs::path> files;
    for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
        if (entry->path().filename().string().starts_with('.')) {
            entry.disable_recursion_pending();
        } else if (entry->symlink_status().type() != fs::file_type::directory) {
            files.insert(entry->path());
        }
        if (files.size() > most_folder_entries) {
            throw InputError(folder,
                             "holds more than " + std::to_string(most_folder_entries) + " files");
        }
    }
    return files;
}

void add_folder(const std::string& folder, bool names_folder, ProgramList& list) {
    const std::size_t before = list.programs.size();
    for (const fs::path& path : visible_files(folder)) {
        const std::string name = names_folder ? path : path.lexically_relative(folder);
        // Reading a pipe would hold up everyone's result.
        std::error_code ignored;
        if (is_program_path(path) && fs::is_regular_file(path, ignored)) {
            list.programs.push_back({name, path});
        } else {
            list.other_files.push_back(name);
        }
    }
    if (list.programs.size() == before) {
        throw InputError(folder, "holds no program, such as a file ending in .asm, .s19 or .hex");
    }
}

}  // namespace

ProgramList find_programs(const std::vector<std::string>& files_or_folders) {
    ProgramList list;
    for (const std::string& path : files_or_folders) {
        try {
            if (fs::is_directory(path)) {
                add_folder(path, files_or_folders.size() > 1, list);
            } else if (fs::exists(path)) {
                list.programs.push_back({path, path});
            } else {
                throw InputError(path, "no such file or folder");
            }
        } catch (const fs::filesystem_error& error) {
            throw InputError(path, error.code().message());
        }
    }
    return list;
}

std::string results_csv(const Report& report) {
    std::string text = csv_line({"name", "verdict", "reason", "board"});
    for (const Check& check : report.checks) {
        text += csv_line({check.name, verdict_name(check.verdict),
                          check.verdict == Verdict::pass ? "" : check.detail,
                          report.is_virtual ? "virtual" : "real"});
    }
    return text;
}

}  // namespace kitrig::scenario
