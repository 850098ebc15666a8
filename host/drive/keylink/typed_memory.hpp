#pragma once

#include <optional>
#include <string>

#include "emu/base/memory_image.hpp"
#include "host/drive/typist.hpp"

namespace kitrig::keylink {

// Reaches memory and runs programs through the keys of the profile's monitor, which must be at its
// prompt and is left there. Throws InputError if the profile does not describe the monitor.
class TypedMemory {
public:
    // `slowness` stretches every press, for a board that has missed keys.
    explicit TypedMemory(drive::Session& session, int slowness = 1,
                         drive::StepHandler on_step = {});

    // Stops short where the display does not show the address and a byte.
    emu::MemoryBlock read(emu::AddressRange range);
    // Reads nothing back.
    void write(const emu::MemoryBlock& block);
    void launch(const std::string& recipe, std::uint16_t address);

private:
    void type(const std::string& keys, bool is_read);

    drive::Session& session_;
    const MonitorKeys& monitor_;
    int slowness_;
    drive::StepHandler on_step_;
};

const MonitorKeys& monitor_keys(const Profile& profile);

}  // namespace kitrig::keylink
