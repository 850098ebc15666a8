#include "host/checks/validation/chips/self_tests.hpp"

#include "host/checks/validation/reach.hpp"

namespace kitrig::validation {

std::optional<SelfTest> self_test_of(const emu::Chip& chip, const Profile& profile) {
    using enum SelfTest::Turn;
    if (chip.as<emu::Counter>() != nullptr) {
        return SelfTest{before_cpu, prepare_counter_test};
    }
    if (chip.as<emu::Mc6821Chip>() != nullptr && has_spare_ports(chip, profile.circuit)) {
        return SelfTest{before_bridges, prepare_spare_pia_test};
    }
    if (chip.as<emu::Mc6850Chip>() != nullptr) {
        return SelfTest{last, prepare_acia_test};
    }
    return std::nullopt;
}

}  // namespace kitrig::validation
