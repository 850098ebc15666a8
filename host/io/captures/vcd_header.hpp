#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "host/io/captures/channel_map.hpp"
#include "host/io/captures/vcd_tokens.hpp"
#include "host/io/captures/vcd_wires.hpp"
#include "host/model/profile.hpp"
#include "host/model/recorded_rom.hpp"

namespace kitrig::captures {

// What one identifier of a VCD file stands for.
struct VcdSignal {
    std::vector<vcd::Levels> wires_by_bit;  // lowest bit first; empty for an unrelated signal
    std::string foreign_key;                // its name, if it is a key that this board lacks
};

struct VcdHeader {
    double tick_nanoseconds = 0;
    std::map<std::string, VcdSignal, std::less<>> signals;
    bool is_virtual = false;
    Time probe_jitter{0};
    RecordedRom rom;
    std::optional<bool> had_loopback;
};

// Reads up to and including $enddefinitions. Throws InputError.
VcdHeader read_vcd_header(VcdTokens& tokens, const Profile& profile, const ChannelMap& channels);

}  // namespace kitrig::captures
