#pragma once

#include <optional>
#include <string>

#include "emu/base/memory_image.hpp"
#include "host/drive/typist.hpp"
#include "host/model/display_pattern.hpp"

namespace kitrig::drive {

// For messages: where `monitor` and `exercises` are written.
inline const std::string keys_file = "the keys file (or format 1 profile)";

// Works the monitor by its MonitorKeys. Throws InputError if there are none.
class MonitorDriver {
public:
    // `slowness` stretches every press, for a board that has missed keys.
    explicit MonitorDriver(Session& session, int slowness = 1, StepHandler on_step = {});

    // Stops a running program, and leaves any command. False if the prompt does not come.
    bool go_to_prompt();
    // Steps through the open registers to the one that is `shown_as`, and gives its value.
    std::optional<unsigned> find_register(const DisplayPattern& shown_as);
    // Types any keys, and gives the display that they leave.
    Display display_after(const std::string& keys);

    // These three start at the prompt. Reading stops short where the display does not show the
    // address and a byte, and writing reads nothing back.
    emu::MemoryBlock read(emu::AddressRange range);
    void write(const emu::MemoryBlock& block);
    void launch(const std::string& recipe, std::uint16_t address);

private:
    void type(const std::string& keys, bool is_read);

    Session& session_;
    const MonitorKeys& monitor_;
    int slowness_;
    StepHandler on_step_;
};

const MonitorKeys& monitor_keys(const Profile& profile);

}  // namespace kitrig::drive
