#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "emu/base/analog_signal.hpp"
#include "host/base/time.hpp"

namespace kitrig::inline base {

// "2.5s", "100 ms", "40us", "10min". The unit is required; a negative span is refused.
std::optional<Time> parse_duration(std::string_view text);

// "2MHz", "894.88625 kHz", or a bare number of hertz. Always above zero.
std::optional<double> parse_frequency(std::string_view text);

// "2.5V" or "300 mV". The unit is required; a negative voltage is refused.
std::optional<double> parse_volts(std::string_view text);

// A voltage, or a wave with its lowest and highest voltage: "sine 0V 4V 1kHz".
std::optional<emu::AnalogSignal> parse_signal(const std::string& text);
constexpr const char* signal_examples =
    "a voltage such as 2.5V, or a sine, triangle or square wave such as 'sine 0V 4V 1kHz'";

// "E000", "$E000" or "0xE000".
std::optional<std::uint16_t> parse_address(std::string_view text);

// In the unit that suits: "4 us", "2.5 s".
std::string duration_text(Time span);

}  // namespace kitrig::inline base
