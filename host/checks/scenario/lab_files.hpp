#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "host/base/output_file.hpp"
#include "host/checks/scenario/lab_log.hpp"

namespace kitrig::scenario {

struct LabFilePaths {
    std::optional<std::string> plot;
    std::optional<std::string> csv;
    std::optional<std::string> sound;
    std::optional<std::string> notes;
    std::optional<std::string> punch;
};

// The files that tell what a board's equipment and cassette output did.
class LabFiles {
public:
    using Opener =
        std::function<void(const std::optional<std::string>&, std::optional<OutputFile>&)>;

    // Throws InputError for a file that the board has no equipment for.
    LabFiles(const LabFilePaths& paths, const Profile& profile, const Opener& open);

    void record(const Sample& sample);

    // Fills the files, and returns those that are ready to commit. Adds facts, and a check of what
    // was punched.
    std::vector<OutputFile*> finish(Report& report);

private:
    Check decode_punch();

    LabFilePaths paths_;
    LabLog log_;
    int punch_line_ = 0;
    tapes::LevelTrace punched_;
    std::optional<OutputFile> plot_;
    std::optional<OutputFile> csv_;
    std::optional<OutputFile> sound_;
    std::optional<OutputFile> notes_;
    std::optional<OutputFile> punch_;
};

}  // namespace kitrig::scenario
