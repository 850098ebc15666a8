#include "tests/generated/key_session.hpp"

#include <fmt/core.h>

#include "tests/generated/random_draws.hpp"

namespace kitrig::test {

std::string generate_key_session(const emu::Profile& profile, std::uint64_t seed) {
    constexpr int words = 25;
    std::vector<std::string> commands;
    for (const emu::Key& key : profile.keys) {
        if (key.name.size() > 1 || std::isxdigit(key.name.front()) == 0) {
            commands.push_back(key.name);
        }
    }
    RandomDraws random(seed);
    std::string keys;
    for (int word = 0; word < words; ++word) {
        const int kind = random.below(20);
        if (kind < 12) {
            keys += random.one_of(commands);
        } else if (kind < 16) {
            keys += fmt::format("0x{:X}", random.below(16));
        } else if (kind < 19) {
            keys += fmt::format("0x{:04X}", profile.ram_address(random.below(profile.ram_size())));
        } else {
            keys += fmt::format("0x{:04X}", random.below(0x10000));
        }
        keys += ' ';
    }
    return keys;
}

}  // namespace kitrig::test
