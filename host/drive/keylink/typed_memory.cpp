#include "host/drive/keylink/typed_memory.hpp"

#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "host/base/errors.hpp"

namespace kitrig::keylink {
namespace {

// The address is on the left and its byte on the right.
std::optional<std::uint8_t> shown_byte(const Display& display, std::uint16_t address) {
    const std::string text = glyph_text(display);
    std::uint32_t shown = 0;
    const char* const end = text.data() + text.size();
    if (text.size() < 6 ||
        std::from_chars(text.data(), text.data() + 4, shown, 16).ptr != &text[4] ||
        shown != address || std::from_chars(end - 2, end, shown, 16).ptr != end) {
        return std::nullopt;
    }
    return shown;
}

}  // namespace

const MonitorKeys& monitor_keys(const Profile& profile) {
    if (!profile.monitor) {
        throw InputError(profile.name,
                         "the profile has no 'monitor' section, which gives the keys that reach "
                         "memory");
    }
    return *profile.monitor;
}

TypedMemory::TypedMemory(drive::Session& session, int slowness, drive::StepHandler on_step)
    : session_(session),
      monitor_(monitor_keys(session.profile())),
      slowness_(slowness),
      on_step_(std::move(on_step)) {}

emu::MemoryBlock TypedMemory::read(emu::AddressRange range) {
    emu::MemoryBlock block{range.first, {}};
    while (block.bytes.size() < range.size && !session_.comparison_has_stopped()) {
        const std::uint16_t address = range.first + block.bytes.size();
        type(block.bytes.empty() ? with_address(monitor_.examine, address) : monitor_.next, true);
        const auto byte = shown_byte(session_.read_steady_display().value_or(Display{}), address);
        if (!byte) {
            break;
        }
        block.bytes.push_back(*byte);
    }
    type(monitor_.leave, true);
    return block;
}

void TypedMemory::write(const emu::MemoryBlock& block) {
    std::string keys = with_address(monitor_.examine, block.address);
    for (std::size_t index = 0; index < block.bytes.size(); ++index) {
        keys += fmt::format(" {} ${:02X}", index > 0 ? monitor_.next : "", block.bytes[index]);
    }
    type(keys + " " + monitor_.leave, false);
}

void TypedMemory::launch(const std::string& recipe, std::uint16_t address) {
    type(with_address(recipe, address), false);
    const KeyTiming& timing = session_.profile().key_timing;
    session_.wait_until(session_.now() + session_.duration_of(timing.gap - timing.unread_gap));
}

void TypedMemory::type(const std::string& keys, bool is_read) {
    const KeyTiming& timing = session_.profile().key_timing;
    drive::type_keys(
        session_, parse_keys(keys, session_.profile()),
        {timing.hold * slowness_, (is_read ? timing.gap : timing.unread_gap) * slowness_},
        on_step_);
}

}  // namespace kitrig::keylink
