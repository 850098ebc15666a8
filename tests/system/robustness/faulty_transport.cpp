#include "tests/system/robustness/faulty_transport.hpp"

#include <algorithm>
#include <utility>

#include "host/base/errors.hpp"

namespace kitrig::test {

std::size_t FaultyTransport::read(std::span<std::uint8_t> buffer, Time timeout) {
    throw_if_unplugged();
    if (unread_.empty()) {
        unread_ = receive(timeout);
        strike(false, unread_);
    }
    const auto size = static_cast<long>(std::min(unread_.size(), buffer.size()));
    std::copy_n(unread_.begin(), size, buffer.begin());
    unread_.erase(unread_.begin(), unread_.begin() + size);
    return size;
}

std::size_t FaultyTransport::write(std::span<const std::uint8_t> bytes, Time timeout) {
    std::vector<std::uint8_t> sent(bytes.begin(), bytes.end());
    strike(true, sent);
    throw_if_unplugged();
    usb_.write(sent, timeout);
    return bytes.size();
}

std::vector<std::uint8_t> FaultyTransport::receive(Time timeout) {
    std::vector<std::uint8_t> bytes(4096);
    bytes.resize(usb_.read(bytes, timeout));
    return bytes;
}

void FaultyTransport::strike(bool is_towards_probe, std::vector<std::uint8_t>& bytes) {
    if (!schedule_.next || schedule_.next->is_towards_probe != is_towards_probe ||
        now() < schedule_.next->at || bytes.empty()) {
        return;
    }
    const Event event = std::exchange(schedule_.next, std::nullopt).value();
    const std::vector<std::uint8_t> whole = bytes;
    const auto index = static_cast<long>(random_() % bytes.size());
    switch (event.mishap) {
        case Mishap::dropped_byte: bytes.erase(bytes.begin() + index); break;
        case Mishap::doubled_byte: bytes.insert(bytes.begin() + index, whole[index]); break;
        case Mishap::corrupted_byte: bytes[index] ^= 1 + random_() % 255; break;
        case Mishap::dropped_transfer: bytes.clear(); break;
        case Mishap::doubled_transfer: bytes.insert(bytes.end(), whole.begin(), whole.end()); break;
        case Mishap::stall:
            for (const Time end = now() + event.length; now() < end;) {
                const std::vector<std::uint8_t> more = receive(end - now());
                unread_.insert(unread_.end(), more.begin(), more.end());
            }
            break;
        case Mishap::hard_stall: device_->run_for(event.length); break;
        case Mishap::unplug: is_unplugged_ = true; break;
    }
    ++schedule_.strikes;
    if (schedule_.after_strike) {
        schedule_.after_strike();
    }
}

void FaultyTransport::throw_if_unplugged() const {
    if (is_unplugged_) {
        throw RigError("lost the probe");
    }
}

}  // namespace kitrig::test
