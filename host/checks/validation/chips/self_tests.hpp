#pragma once

#include "host/checks/validation/part.hpp"

// This folder is the other half of the chip models: what a program on the board does to test each.

namespace kitrig::validation {

// Each may throw Untestable.
LinkedTest prepare_counter_test(TestContext& context, const emu::Chip& counter);
LinkedTest prepare_spare_pia_test(TestContext& context, const emu::Chip& pia);
LinkedTest prepare_acia_test(TestContext& context, const emu::Chip& acia);

struct SelfTest {
    // Parts that need least of the board come first.
    enum class Turn { before_cpu, before_bridges, last };

    Turn turn;
    LinkedTest (*prepare)(TestContext&, const emu::Chip&);
};

// Empty if the chip has none, or if the other parts already work it.
std::optional<SelfTest> self_test_of(const emu::Chip& chip, const Profile& profile);

}  // namespace kitrig::validation
