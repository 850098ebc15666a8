#include "host/drive/monitor_driver.hpp"

#include <fmt/core.h>

#include <utility>

#include "host/base/errors.hpp"

namespace kitrig::drive {

const MonitorKeys& monitor_keys(const Profile& profile) {
    if (!profile.monitor) {
        throw InputError(
            profile.name,
            keys_file + " has no 'monitor' section, which gives the keys that reach memory");
    }
    return *profile.monitor;
}

MonitorDriver::MonitorDriver(Session& session, int slowness, StepHandler on_step)
    : session_(session),
      monitor_(monitor_keys(session.profile())),
      slowness_(slowness),
      on_step_(std::move(on_step)) {}

bool MonitorDriver::go_to_prompt() {
    // One press stops a program, and each of the others leaves one level of a command.
    constexpr int most_presses = 4;
    const DisplayPattern prompt(monitor_.prompt, session_.profile().display.digit_lines.size());
    for (int presses = 0; presses < most_presses; ++presses) {
        if (prompt.fits(display_after(monitor_.leave))) {
            return true;
        }
    }
    return false;
}

std::optional<unsigned> MonitorDriver::find_register(const DisplayPattern& shown_as) {
    std::optional<unsigned> value = shown_as.number_in(session_.display().read());
    for (std::size_t left = monitor_.registers.displays.size(); left > 0 && !value; --left) {
        value = shown_as.number_in(display_after(monitor_.registers.next));
    }
    return value;
}

Display MonitorDriver::display_after(const std::string& keys) {
    type(keys, true);
    session_.wait_one_frame();
    return session_.display().read();
}

emu::MemoryBlock MonitorDriver::read(emu::AddressRange range) {
    const MemoryDisplay memory(session_.profile().display.digit_lines.size());
    emu::MemoryBlock block{range.first, {}};
    while (block.bytes.size() < range.size && !session_.comparison_has_stopped()) {
        const std::uint16_t address = range.first + block.bytes.size();
        type(block.bytes.empty() ? with_address(monitor_.examine, address) : monitor_.next, true);
        const Display shown = session_.read_steady_display().value_or(Display{});
        const auto byte = memory.byte.number_in(shown);
        if (!byte || memory.address.number_in(shown) != address) {
            break;
        }
        block.bytes.push_back(*byte);
    }
    type(monitor_.leave, true);
    return block;
}

void MonitorDriver::write(const emu::MemoryBlock& block) {
    std::string keys = with_address(monitor_.examine, block.address);
    for (std::size_t index = 0; index < block.bytes.size(); ++index) {
        keys += fmt::format(" {} ${:02X}", index > 0 ? monitor_.next : "", block.bytes[index]);
    }
    type(keys + " " + monitor_.leave, false);
}

void MonitorDriver::launch(const std::string& recipe, std::uint16_t address) {
    type(with_address(recipe, address), false);
    const KeyTiming& timing = session_.profile().key_timing;
    session_.wait_until(session_.now() + session_.duration_of(timing.gap - timing.unread_gap));
}

void MonitorDriver::type(const std::string& keys, bool is_read) {
    const KeyTiming& timing = session_.profile().key_timing;
    type_keys(session_, parse_keys(keys, session_.profile()),
              {timing.hold * slowness_, (is_read ? timing.gap : timing.unread_gap) * slowness_},
              on_step_);
}

}  // namespace kitrig::drive
