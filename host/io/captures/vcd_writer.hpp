#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "host/base/output_file.hpp"
#include "host/io/captures/vcd_wires.hpp"
#include "host/model/probe.hpp"
#include "host/model/profile.hpp"

namespace kitrig::captures {

// What a recording says of the run of validate that made it.
struct ValidateRun {
    bool has_loopback = false;
};

// Streams what a probe saw into a VCD file that sigrok, GTKWave and VcdReader all take.
class VcdWriter {
public:
    VcdWriter(OutputFile& file, const Profile& profile, const ProbeInfo& probe,
              emu::Lines lines = emu::port_lines, std::optional<ValidateRun> validate = {},
              const std::string& rom_sha256 = "");

    void write(const Sample& sample);

    // `is_complete` is false for a run that reached no verdict, so that its replay reaches none.
    void finish(bool is_complete);

private:
    void write_pending();

    OutputFile& file_;
    vcd::Levels wires_ = 0;
    std::optional<vcd::Levels> pending_;  // the levels at tick_
    std::optional<vcd::Levels> written_;
    std::int64_t tick_ = 0;
    std::int64_t written_tick_ = 0;
};

}  // namespace kitrig::captures
