#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace kitrig::inline base {

// A file that appears whole or not at all: until commit(), whatever stood at its path is untouched.
// Devices and pipes are written directly.
class OutputFile {
public:
    // Throws InputError, so that a bad path is found before any work is done.
    explicit OutputFile(const std::string& path);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    // A failure is kept for commit(), so that a full disk does not disturb a run.
    void write(std::string_view bytes);

    // Throws InputError. Call it once.
    void commit();

private:
    void note_result(bool succeeded);
    [[noreturn]] void refuse(int error) const;

    std::string path_;
    std::string target_;     // with links followed
    std::string temporary_;  // empty when writing directly
    std::FILE* file_ = nullptr;
    int first_error_ = 0;
};

// True if writing one would overwrite the other, whether or not they exist yet.
bool is_same_file(const std::string& first, const std::string& second);

}  // namespace kitrig::inline base
