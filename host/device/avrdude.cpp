#include "host/device/avrdude.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <vector>

#include "host/base/builtin.hpp"
#include "host/base/errors.hpp"

namespace kitrig::device {
namespace {

// Writing takes a few seconds, but avrdude can wait for ever on a port that has gone silent.
constexpr auto longest_run = std::chrono::seconds(60);
constexpr std::size_t kept_output = 2000;

struct ProgramRun {
    bool succeeded = false;
    std::string output;
};

// False if the time ran out before the output ended.
bool read_output(int file, std::string& output) {
    const auto deadline = std::chrono::steady_clock::now() + longest_run;
    std::array<char, 512> buffer{};
    while (std::chrono::steady_clock::now() < deadline) {
        pollfd waiting{.fd = file, .events = POLLIN, .revents = 0};
        if (poll(&waiting, 1, 100) > 0) {
            const ssize_t count = read(file, buffer.data(), buffer.size());
            if (count <= 0) {
                return true;
            }
            output.append(buffer.data(), static_cast<std::size_t>(count));
            output.erase(0, output.size() - std::min(output.size(), kept_output));
        }
    }
    return false;
}

ProgramRun run_avrdude(std::vector<std::string> words) {
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (std::string& word : words) {
        arguments.push_back(word.data());
    }
    arguments.push_back(nullptr);

    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        throw RigError(std::string("cannot make a pipe: ") + std::strerror(errno));
    }
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, ends[1], STDERR_FILENO);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    pid_t child = 0;
    const int cause =
        posix_spawnp(&child, arguments[0], &files, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&files);
    close(ends[1]);

    ProgramRun run;
    if (cause == 0) {
        if (!read_output(ends[0], run.output)) {
            kill(child, SIGKILL);
            run.output += "\nIt did not finish within a minute.";
        }
        int status = 0;
        run.succeeded = waitpid(child, &status, 0) == child && status == 0;
    }
    close(ends[0]);
    if (cause != 0) {
        throw RigError("cannot run " + words[0] + ": " + std::strerror(cause) +
                       ". Install it with 'sudo apt install avrdude', or name it with --avrdude.");
    }
    return run;
}

}  // namespace

Avrdude::Avrdude(std::string program) : program_(std::move(program)) {
    run_avrdude({program_, "-?"});

    std::error_code error;
    const std::filesystem::path folder = std::filesystem::temp_directory_path(error);
    image_file_ = (error ? "/tmp" : folder) / "kitrig-firmware-XXXXXX";
    const auto image = builtin_file("probe/firmware.bin").value_or(std::span<const std::uint8_t>());
    const int file = mkstemp(image_file_.data());
    const bool is_written =
        file >= 0 && write(file, image.data(), image.size()) == std::ssize(image);
    const int cause = errno;
    if (file >= 0) {
        close(file);
    }
    if (!is_written) {
        unlink(image_file_.c_str());
        throw RigError("cannot write " + image_file_ + ": " + std::strerror(cause) +
                       ". Set TMPDIR to a folder with room.");
    }
}

Avrdude::~Avrdude() {
    unlink(image_file_.c_str());
}

void Avrdude::write_firmware(const std::string& port) const {
    // -D: the bootloader erases each page as it writes it.
    ProgramRun run = run_avrdude({program_, "-q", "-p", "atmega32u4", "-c", "avr109", "-P", port,
                                  "-b", "57600", "-D", "-U", "flash:w:" + image_file_ + ":r"});
    if (!run.succeeded) {
        run.output.erase(run.output.find_last_not_of('\n') + 1);
        throw RigError(program_ + " failed:\n" + run.output);
    }
}

}  // namespace kitrig::device
