#pragma once

#include <stdexcept>
#include <string>

namespace kitrig::inline base {

// Bad usage or a bad file: exit status 2.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
    InputError(const std::string& file, const std::string& cause)
        : std::runtime_error(file + ": " + cause) {}
    InputError(const std::string& file, long line, const std::string& cause)
        : InputError(file + ":" + std::to_string(line), cause) {}
};

// The rig cannot reach a verdict: exit status 3. The message says what to try.
class RigError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace kitrig::inline base
