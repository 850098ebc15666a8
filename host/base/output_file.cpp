#include "host/base/output_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <random>

#include "host/base/errors.hpp"

namespace kitrig::inline base {
namespace {

bool is_stream_path(const std::string& path) {
    std::error_code ignored;
    return path == "/dev/stdout" || path == "/dev/stderr" || path.starts_with("/dev/fd/") ||
           std::filesystem::is_other(path, ignored);
}

std::filesystem::path resolved_path(const std::string& path) {
    std::error_code error;
    const auto resolved =
        std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
    return error ? std::filesystem::path(path) : resolved;
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : path_(path), target_(resolved_path(path)) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored) || path.ends_with('/')) {
        refuse(EISDIR);
    }
    if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) {
        refuse(errno);
    }
    if (is_stream_path(path)) {
        file_ = std::fopen(path.c_str(), "abe");
    } else {
        temporary_ = std::filesystem::path(target_).replace_filename(
            fmt::format(".kitrig-{:08x}.tmp", std::random_device()()));
        file_ = std::fopen(temporary_.c_str(), "wbxe");
    }
    if (file_ == nullptr) {
        refuse(errno);
    }
}

OutputFile::~OutputFile() {
    if (file_ != nullptr) {
        std::fclose(file_);
    }
    if (!temporary_.empty()) {
        std::remove(temporary_.c_str());
    }
}

void OutputFile::write(std::string_view bytes) {
    note_result(std::fwrite(bytes.data(), 1, bytes.size(), file_) == bytes.size());
}

void OutputFile::commit() {
    note_result(std::fflush(file_) == 0);
    note_result(temporary_.empty() || fsync(fileno(file_)) == 0 || errno == EINVAL);
    note_result(std::fclose(file_) == 0);
    file_ = nullptr;
    if (first_error_ == 0 && !temporary_.empty()) {
        std::error_code absent;
        const auto replaced = std::filesystem::status(target_, absent);
        if (!absent) {
            std::filesystem::permissions(temporary_, replaced.permissions(), absent);
        }
        note_result(std::rename(temporary_.c_str(), target_.c_str()) == 0);
    }
    if (first_error_ != 0) {
        refuse(first_error_);
    }
    temporary_.clear();
}

void OutputFile::note_result(bool succeeded) {
    if (!succeeded && first_error_ == 0) {
        first_error_ = errno;
    }
}

void OutputFile::refuse(int error) const {
    throw InputError(path_,
                     std::string("cannot be written: ") +
                         (error == ENOENT ? "its folder does not exist" : std::strerror(error)));
}

bool is_same_file(const std::string& first, const std::string& second) {
    std::error_code ignored;
    return !std::filesystem::is_other(first, ignored) &&
           (std::filesystem::equivalent(first, second, ignored) ||
            resolved_path(first) == resolved_path(second));
}

}  // namespace kitrig::inline base
