#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "emu/base/text.hpp"

namespace kitrig::emu::inline assembler {

// A mistake in the line being assembled.
class SourceError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// Empty while it depends on a symbol that has no value yet.
using Value = std::optional<std::int64_t>;

struct Scope {
    int location = 0;
    std::function<Value(const std::string& upper_case_name)> symbol;
};

// Throws SourceError.
Value evaluate(std::string_view expression, const Scope& scope);

bool is_symbol_name(std::string_view text);
// Source text for a message: cut short, and without control bytes.
std::string quoted(std::string_view text);

}  // namespace kitrig::emu::inline assembler
