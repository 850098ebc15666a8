#pragma once

#include <array>
#include <string_view>

namespace kitrig::board_leads {

// As printed on the probe, in the order of a profile's `sense`.
constexpr std::array<std::string_view, 15> sense_labels{"PA0", "PA1", "PA2", "PA3", "PA4",
                                                        "PA5", "PA6", "PB0", "PB1", "PB2",
                                                        "PB3", "PB4", "PB5", "PB6", "PB7"};
constexpr std::string_view all_labels = "PA0-PA6, PB0-PB7, DRV0-DRV5, RET0-RET3, RESET";

}  // namespace kitrig::board_leads
