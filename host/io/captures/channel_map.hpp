#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "host/io/captures/vcd_wires.hpp"
#include "host/model/profile.hpp"

namespace kitrig::captures {

// The wire with this name in upper case, such as a net's, AUX3 or KEY_GO, or 0.
vcd::Levels wire_named(const std::string& name, const Profile& profile);

// Says which wires a capture must have besides `found`, or nothing if it has them all.
std::string missing_wires_cause(vcd::Levels found, const Profile& profile);

// Gives an analyser's channels the names of the board's wires. Case and spaces do not count.
class ChannelMap {
public:
    // Pairs such as "D0-D6=SEG0-SEG6,D15=/KEY_RESET", or the path of a YAML file. Throws
    // InputError.
    void add(const std::string& pairs_or_path, const Profile& profile);

    static bool is_path(const std::string& pairs_or_path);

    // The name of the wire that `channel` is mapped to, or null.
    const std::string* find(std::string_view channel) const;

    vcd::Levels mapped() const { return mapped_; }
    // The wires whose channels are recorded upside down.
    vcd::Levels inverted() const { return inverted_; }

    // The pair, such as "D7=/KEY_RESET", that reads this wire the other way up.
    std::string flipped_pair(const std::string& wire, const Profile& profile) const;

    // Names a mapped channel that is not among `channels`, or nothing if all are.
    std::string absent_channel_cause(const std::vector<std::string>& channels) const;

private:
    void add_pair(const std::string& channels, const std::string& wires, const Profile& profile,
                  const std::string& place);

    std::map<std::string, std::string> wires_by_channel_;
    vcd::Levels mapped_ = 0;
    vcd::Levels inverted_ = 0;
};

}  // namespace kitrig::captures
