#include "host/base/checksums.hpp"

#include <fmt/format.h>
#include <nettle/sha2.h>
#include <zlib.h>

#include <array>

namespace kitrig::inline base {

std::string crc32_text(std::span<const std::uint8_t> bytes) {
    return fmt::format("{:08x}", crc32_z(0, bytes.data(), bytes.size()));
}

std::string sha256_text(std::span<const std::uint8_t> bytes) {
    sha256_ctx context{};
    std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
    sha256_init(&context);
    sha256_update(&context, bytes.size(), bytes.data());
    sha256_digest(&context, digest.size(), digest.data());
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace kitrig::inline base
