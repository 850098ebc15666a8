#pragma once

#include <string>

#include "host/base/errors.hpp"

namespace kitrig::test {

// The message of the InputError that `action` throws, or "accepted".
template <typename Action>
std::string input_error(const Action& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

}  // namespace kitrig::test
