#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace kitrig::inline base {

// In lower-case hex, as crc32 and sha256sum print them.
std::string crc32_text(std::span<const std::uint8_t> bytes);
std::string sha256_text(std::span<const std::uint8_t> bytes);

}  // namespace kitrig::inline base
