#pragma once

#include <array>
#include <string>

#include "host/io/captures/capture_reader.hpp"
#include "host/io/captures/vcd_header.hpp"
#include "host/model/profile.hpp"
#include "host/model/sample.hpp"

namespace kitrig::captures {

class VcdReader final : public CaptureReader {
public:
    VcdReader(const std::string& path, const Profile& profile, const ChannelMap& channels = {});

    RecordedRom recorded_rom() const override { return header_.rom; }
    std::optional<bool> had_loopback() const override { return header_.had_loopback; }
    double fraction_read() const override { return tokens_.fraction_read(); }

private:
    bool read_sample(Sample& sample) override;
    bool close_moment(Time next_time, Sample& sample);
    Time read_time(std::string_view token);
    void read_other(std::string_view token);
    const VcdSignal& signal(std::string_view id) const;
    void set_signal(const VcdSignal& signal, std::string_view bits);
    void set_wires(vcd::Levels wires, char value);

    VcdTokens tokens_;
    VcdHeader header_;
    std::string board_name_;
    std::array<const VcdSignal*, 256> signals_by_character_{};
    vcd::Levels inverted_;

    std::uint64_t ticks_ = 0;
    Time time_{0};
    vcd::Levels levels_ = emu::port_lines;
    vcd::Levels unknown_ = emu::port_lines;
    vcd::Levels last_given_ = ~vcd::Levels{0};
    Time known_until_{0};
    bool has_values_ = false;
    bool has_been_reset_ = false;
    bool is_in_dump_ = false;
    bool has_ended_ = false;
};

}  // namespace kitrig::captures
