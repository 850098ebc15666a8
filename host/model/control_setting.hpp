#pragma once

#include <string>

#include "host/model/key_script.hpp"

namespace kitrig::inline model {

// "SW=A5" or "SW3=0" gives the levels of switches; "ADC=2.5V" or "ADC=80" the input of an ADC, as
// near as its ladder comes. Throws InputError.
KeyAction parse_control_setting(const std::string& token, const emu::BoardSpec& profile);

}  // namespace kitrig::inline model
